"""The linear solvers on models that are too large for a unit test."""

from harness import PROJECT, ProgramTest

BENCHMARKS = PROJECT / "contrib/benchmarks"
ITERATIVE = ("Linear solver/Model=iterative", "Linear solver/Fall back=false")


class Solvers(ProgramTest):
    def test_a_saturating_core_has_the_same_current_with_the_magnetic_step_split_and_whole(self):
        ramp = (BENCHMARKS / "steel_core.prm", "Analysis/End time=2e-3", "Sources/coil/Voltage=4e3*t")
        split, whole = (self.solve(*ramp, f"Gauge/Model={gauge}").table() for gauge in ("albanese", "orthogonal"))
        self.assert_close(split["coil.current"][-1], whole["coil.current"][-1], 1e-5)

    def long_test_a_saturating_core_has_the_current_of_an_independent_code(self):
        table = self.solve(BENCHMARKS / "steel_core.prm", "Analysis/End time=0.03").table()
        # From NGSolve 6.2.2608 on the same mesh: the benchmark's workload steel_core.
        for step, current in ((10, 1.9166), (20, 5.5938), (30, 6.0504)):
            self.assert_close(table["coil.current"][step], current, 0.01)

    def long_test_the_algebraic_bottom_gives_what_the_factorised_one_does(self):
        # The same 36 x 36 x 36 cells. Without global refinements, the level of degree 1 is too large to factorise.
        algebraic, factorised = (
            self.solve(BENCHMARKS / "bar.prm", *ITERATIVE, "Mesh/Degree=2", "Analysis/Model=harmonic",
                       "Analysis/Frequencies=1e3", f"Mesh/Largest cell={size}",
                       f"Mesh/Global refinements={refinements}")
            for size, refinements in ((0.84, 0), (3.4, 2)))
        self.assertNotIn("entries", algebraic.screen)
        self.assertIn("entries", factorised.screen)
        for column in ("feed.current.re", "feed.current.im", "electric_energy"):
            self.assert_close(algebraic.table()[column][0], factorised.table()[column][0], 1e-6)
        self.assertLessEqual(algebraic.table()["linear_iterations"][0], 60)

    def long_test_the_iterative_solver_takes_the_skin_layers_of_a_solenoid(self):
        case = PROJECT / "tests/validation/solenoid_cad.prm"
        table = self.solve(case, *ITERATIVE, "Analysis/Frequencies=1e7").table()
        # The values and tolerances of solenoid_cad.csv.
        self.assert_close(table["feed.voltage.re"][0], 0.0476, 0.03)
        self.assert_close(table["feed.voltage.im"][0], 14.954, 0.015)
        self.assertLessEqual(table["linear_iterations"][0], 60)
