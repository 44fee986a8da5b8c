"""A skin or a conductor that the mesh misses is resolved, or warned of."""

import math
import re

from models import ADAPTIVE, BLOCK, EPSILON_0, MU_0, SOLENOID, ModelTest, harmonic, transient

COPPER_CORE = [*SOLENOID, "Materials/core/Conductivity=5.8e7"]


def advice(warning):
    """The settings that a warning of the skin depth names."""
    return ["Mesh refinement/Model=skin depth",
            *(f"Mesh refinement/{name}={value}" for name, value in re.findall(r"with '(\w+) = ([^']+)'", warning))]


class Skin(ModelTest):
    def test_after_a_jump(self):
        for current in ("1", "if(t > 2e-6, 1, 0)"):
            self.warning(*COPPER_CORE, f"Sources/coil/Current={current}", *transient(1e-5, 1e-7), saying="skin depth")
        table = self.quietly(*COPPER_CORE, "Sources/coil/Current=1", *transient(5e-4, 2.5e-5),
                             "Mesh refinement/Model=skin depth")
        # Diffusion into a half-space, under H = 10 kA/m.
        self.assert_close(table["core.loss"][-1], 1e8 * 1e-4 * math.sqrt(MU_0 / (2 * math.pi * 5.8e7 * 5e-4)), 0.01)

    def test_of_a_ripple_or_a_step_on_a_bias(self):
        for current in ("10 + 0.1 * sin(1e5*t)", "if(t > 0, 1.1, 1)"):
            self.warning(*COPPER_CORE, f"Sources/coil/Current={current}", "Analysis/Initial state=static",
                         *transient(1e-4, 1e-6), saying="skin depth")

    def test_a_plane_of_symmetry_has_none(self):
        table = self.quietly(*COPPER_CORE, "Mesh/X planes=7, 8.5, 9.3, 9.7", "Sources/coil/Current=1", *harmonic(2e4))
        self.assert_close(table["core.loss"][0], 1e8 * 1e-4 / 2 * math.sqrt(math.pi * 2e4 * MU_0 / 5.8e7), 0.01)

    def test_in_a_discharge_that_is_far_shorter_than_a_row(self):
        settings = [*COPPER_CORE, *ADAPTIVE, *transient(1, 0.5), "Sources/coil/Resistance=0.5", "Mesh/Degree=1",
                    "Sources/coil/Series capacitance=4e-3", "Sources/coil/Capacitor voltage=100"]
        self.quietly(*settings, *advice(self.warning(*settings, saying="skin depth")))

    def test_in_steel_whose_permeability_rises(self):
        self.write("B H\n0.001 40\n0.01 60\n0.5 100\n1.2 300\n1.6 3000\n", "steel.txt")
        settings = [*SOLENOID, "Materials/core/Model=bh curve", "Materials/core/Curve file=steel.txt",
                    "Materials/core/Conductivity=1e5", "Sources/coil/Current=0.02 * sin(100*pi*t)", "Mesh/Degree=1",
                    *transient(0.005, 2.5e-4), "Analysis/Check time step=false"]
        self.quietly(*settings, *advice(self.warning(*settings, saying="skin depth")))

    def test_flux_recovery_resolves_a_skin_that_holds_little_of_the_energy(self):
        slab = [*COPPER_CORE, "Mesh/Regions/core/Boxes=0,0,0, 1,10,10", "Mesh/Largest cell=1e4",
                "Mesh/Regions/winding/Boxes=1,0,0, 1e4,10,10", "Sources/coil/Current=1", *harmonic(1e5),
                "Mesh/Boundaries/cuts/Boxes=0,0,0, 1e4,10,0; 0,0,10, 1e4,10,10; 0,0,0, 0,10,10",
                "Mesh/Boundaries/ends/Boxes=0,0,0, 1e4,0,10; 0,10,0, 1e4,10,10; 1e4,0,0, 1e4,10,10"]
        for tolerance in (0.01, 0.1):
            table = self.quietly(*slab, "Mesh refinement/Model=flux recovery", f"Mesh refinement/Tolerance={tolerance}")
            self.assert_close(table["core.loss"][0],
                              1e8 * 1e-4 / 2 * math.sqrt(math.pi * 1e5 * MU_0 / 5.8e7), tolerance)


class ConductorsOfExpressions(ModelTest):
    def plate(self, begin, end):
        return [*BLOCK, "Materials/block/Model=function", "Terminals/feed/Voltage=1", "Mesh/Global refinements=2",
                f"Materials/block/Conductivity=if(z > {begin} && z < {end}, 5.8e7, 0)"]

    def test_a_plate_that_the_refined_cells_follow_is_a_conductor(self):
        for analysis, mean in ((["Analysis/Model=static"], 1), (harmonic(50), 0.5)):
            for ranks in (1, 3):
                table = self.quietly(*self.plate(0.0025, 0.005), *analysis, ranks=ranks)
                self.assert_close(table["electric_energy"][0], mean * EPSILON_0 * 1e-4 / 0.0075 / 2, 1e-6)

    def test_one_that_they_do_not_follow_is_warned_of(self):
        self.warning(*self.plate(0.0031, 0.0032), "Analysis/Model=static", saying="both conductor and insulator")

    def test_so_is_any_jump_within_a_cell_but_no_gentle_slope(self):
        block = [*BLOCK, "Materials/block/Model=function", "Terminals/feed/Voltage=1", "Analysis/Model=static"]
        for name in ("Conductivity", "Relative permittivity", "Relative permeability"):
            self.warning(*block, f"Materials/block/{name}=if(z > 0.0031 && z < 0.0033, 2, 1)", saying="jumps or varies")
            self.quietly(*block, f"Materials/block/{name}=1 + 100*z")

    def test_such_a_run_resumes(self):
        settings = [*self.plate(0.0025, 0.005), "Terminals/feed/Voltage=t"]
        self.quietly(*settings, *transient(1, 0.5))
        table = self.quietly(*settings, *transient(2, 0.5), options=["--resume"])
        self.assert_close(table["feed.current"][-1], EPSILON_0 * 1e-4 / 0.0075, 1e-6)
