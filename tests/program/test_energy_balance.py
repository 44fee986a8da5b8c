"""The log's balance of energy closes for every kind of source."""

import re

from harness import BAR, ProgramTest
from models import ADAPTIVE, harmonic, transient

LOSSY = ["Materials/copper/Conductivity=1e3", "Materials/air/Conductivity=0.01", "Mesh/Degree=2",
         "Mesh/Regions/air/Boxes=0,0,0, 40,30,30", "Materials/air/Relative permittivity=4"]
UNFED = ["Terminals/feed/Voltage=0"]
OPEN = ["Terminals/feed/Voltage=", "Terminals/feed/Current=0"]


def drives(shape):
    through = ["Sources/j/Regions=bar", f"Sources/j/Current density=0; 0; 1e4 * {shape}"]
    field = ["Sources/b/Model=uniform field", f"Sources/b/Flux density=1e-3 * {shape}; 0; 1e-3 * {shape}"]
    return {
        "voltage": [f"Terminals/feed/Voltage={shape}"],
        "current": [*OPEN, f"Terminals/feed/Current={shape}"],
        "circuit": [f"Terminals/feed/Voltage={shape}", "Terminals/feed/Series resistance=0.2",
                    "Terminals/feed/Series inductance=1e-7", "Terminals/feed/Series capacitance=1e-6"],
        "impressed current": [f"Terminals/feed/Voltage={shape}", *through],
        "impressed current, open": [*OPEN, *through],
        "impressed current, circuit": [*UNFED, "Terminals/feed/Series resistance=0.2", *through],
        "charge": [*UNFED, "Sources/q/Regions=air", f"Sources/q/Charge density=1e-8 * x * {shape}"],
        "uniform field": [*UNFED, *field],
        "flux-parallel wall": [f"Terminals/feed/Voltage={shape}", "Mesh/Boundaries/side/Boxes=0,0,0, 0,30,30",
                               "Walls/Flux parallel=side"],
    }


class Balance(ProgramTest):
    def mismatch(self, *settings):
        result = self.solve(self.write(BAR), *LOSSY, *settings)
        self.assertNotIn("balance", result.errors)
        return float(re.search(r"Energy balance: .* ([^ ]+) %", result.screen)[1]) / 100

    def test_phasors(self):
        for name, settings in drives("1").items():
            with self.subTest(name):
                self.assertLess(self.mismatch(*settings, *harmonic("0, 1e3, 1e6")), 1e-6)

    def test_transients(self):
        for name, settings in drives("sin(2e6*t)^3").items():
            with self.subTest(name):
                self.assertLess(self.mismatch(*settings, "Mesh/Degree=1", *transient(1e-6, 1e-8)), 2e-3)

    def test_nonlinear_materials_under_the_adaptive_integrator(self):
        laws = ["Materials/air/Model=function", "Materials/air/Relative permeability=1 + 10/(1 + (B/1e-3)^2)",
                "Materials/copper/Model=function", "Materials/copper/Conductivity=1e3 * (1 + E/30)", "Mesh/Degree=1"]
        for name in ("voltage", "uniform field"):
            with self.subTest(name):
                self.assertLess(self.mismatch(*drives("sin(2e6*t)^3")[name], *laws, *ADAPTIVE, *transient(1e-6, 5e-7)),
                                2e-3)

    def test_the_log_gives_the_energies(self):
        # 1 V behind 0.3 ohm, for a second.
        screen = self.solve(self.write(BAR), "Materials/copper/Conductivity=1e3", *transient(1, 0.1)).screen
        self.assertIn("Energy balance: 3.333 J given, 3.333 J lost", screen)
