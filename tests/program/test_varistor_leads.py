"""A varistor at the end of a strip line sees the voltage that the line's inductance leaves it."""

import math
import re

from models import ADAPTIVE, MU_0, ModelTest, transient

LINE = ["Mesh/Model=boxes", "Mesh/Length unit=mm", "Mesh/Largest cell=600", "Mesh/Regions/air/Boxes=0,0,0, 1200,10,10",
        "Mesh/Regions/leads/Boxes=0,0,10, 1210,10,10.5; 0,0,-0.5, 1210,10,0",
        "Mesh/Regions/disc/Boxes=1200,0,0, 1210,10,10",
        "Mesh/Boundaries/sides/Boxes=0,0,-0.5, 1210,0,10.5; 0,10,-0.5, 1210,10,10.5; 1210,0,-0.5, 1210,10,10.5",
        "Mesh/Boundaries/feed/Boxes=0,0,10, 0,10,10.5", "Mesh/Boundaries/ground/Boxes=0,0,-0.5, 0,10,0",
        "Walls/Magnetic=sides", "Materials/air/Regions=air", "Materials/leads/Regions=leads",
        "Materials/leads/Conductivity=2e6", "Materials/disc/Regions=disc", "Materials/disc/Model=varistor",
        "Materials/disc/Conductivity=1e-9", "Materials/disc/Switching field=2e5", "Materials/disc/Exponent=20",
        "Materials/disc/Density=5600", "Materials/disc/Specific heat=500", "Terminals/ground/Boundary=ground",
        "Terminals/ground/Voltage=0", "Terminals/feed/Boundary=feed", "Terminals/feed/Voltage=8000 * sin(pi*t/2e-5)"]
HEATED = ["Heat/Model=lumped", "Materials/leads/Density=8000", "Materials/leads/Specific heat=500"]


def circuit(n_rows=14, n_parts=500):
    """The current at each microsecond and the varistor's heat, from L i' + R i + v(i) = V by backward Euler."""
    inductance = MU_0 * 1.2033 * (10 + 1 / 3) / 10
    resistance = 2 * 1.203 / (2e6 * 5e-6)
    step = 1e-6 / n_parts
    current, heat, rows = 0, 0, [0]
    for index in range(1, n_rows * n_parts + 1):
        low, high = 0, 8000
        for _ in range(40):
            voltage = (low + high) / 2
            trial = 1e-9 * 0.01 * voltage * (1 + (voltage / 2000) ** 19)
            excess = (inductance * (trial - current) / step + resistance * trial + voltage
                      - 8000 * math.sin(math.pi * index * step / 2e-5))
            low, high = (low, voltage) if excess > 0 else (voltage, high)
        current = trial
        heat += step * voltage * current
        rows += [current] * (index % n_parts == 0)
    return rows, heat


class Leads(ModelTest):
    def test_the_current_is_that_of_the_circuit(self):
        currents, heat = circuit()
        for settings in ([], ["Electric integrator/Model=trapezoidal", "Magnetic integrator/Model=newmark"], ADAPTIVE,
                         ["Gauge/Model=orthogonal"], ["Linear solver/Model=iterative"],
                         ["Terminals/feed/Series resistance=1e-6"], HEATED):
            with self.subTest(settings=settings):
                table = self.quietly(*LINE, *transient(1.4e-5, 1e-7), *settings)
                for current, expected in zip(table["feed.current"][::10], currents):
                    self.assertAlmostEqual(current, expected, delta=0.01 * max(currents))
        self.assert_close((table["disc.temperature"][-1] - 293.15) * 5600 * 500 * 1e-6, heat, 0.01)

    def test_the_adaptive_integrator_passes_the_waves_of_a_surge_generator(self):
        generator = [*LINE, "Terminals/feed/Voltage=0", "Terminals/feed/Series capacitance=1e-5", "Mesh/Degree=1",
                     "Terminals/feed/Capacitor voltage=12000", "Terminals/feed/Series inductance=2e-6",
                     "Materials/disc/Relative permittivity=800"]
        fixed = self.run_model(*generator, *transient(1e-5, 2e-8), "Analysis/Check time step=false").table()
        for spacing in (1e-7, 1e-5):
            result = self.run_model(*generator, *ADAPTIVE, *transient(1e-5, spacing))
            self.assert_close(result.table()["feed.current"][-1], fixed["feed.current"][-1], 5e-3)
            self.assertLess(int(re.search(r"(\d+) factorisations", result.screen)[1]), 2000)

    def long_test_a_run_resumes_on_other_ranks(self):
        whole = self.quietly(*LINE, *transient(1.4e-5, 1e-7), output="whole")
        self.quietly(*LINE, *transient(1e-5, 1e-7))
        resumed = self.quietly(*LINE, *transient(1.4e-5, 1e-7), options=["--resume"], ranks=3)
        self.assert_close(resumed["feed.current"][-1], whole["feed.current"][-1], 1e-5)
