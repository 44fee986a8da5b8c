"""Model reduction as a user meets it."""

from harness import BAR, REGRESSIONS, ProgramTest

ON = "Model reduction/Mode=on"


class Reduction(ProgramTest):
    def test_the_coil_is_reduced_unless_one_parameter_says_no(self):
        case = REGRESSIONS / "planar_coil_transient.prm"
        reduced, full = self.solve(case), self.solve(case, "Model reduction/Mode=off", output="full")
        self.assertRegex(reduced.screen, r"reduction: a basis of \d+ fields, estimated relative error \S+e-0[789]")
        self.assertNotIn("Model reduction", full.screen)
        for name, values in full.table().items():
            if name != "ground.voltage":
                for value, other in zip(values, reduced.table()[name], strict=True):
                    self.assertLessEqual(abs(value - other), 1e-6 * max(map(abs, values)), name)

    def test_time_steps_that_resolve_waves_are_solved_in_full(self):
        waves = ("Analysis/Time step=1e-12", "Analysis/End time=2e-10")
        self.assertNotIn("Model reduction", self.solve(REGRESSIONS / "planar_coil_transient.prm", *waves).screen)

    def test_a_reduced_transient_is_resumed(self):
        case = (self.write(BAR), ON, "Mesh/Degree=2", "Analysis/Model=transient", "Analysis/Time step=1e-4")
        expected = self.solve(*case, "Analysis/End time=4e-3", output="undisturbed").table()["feed.current"]
        self.solve(*case, "Analysis/End time=2e-3")
        result = self.solve(*case, "Analysis/End time=4e-3", options=["--resume"], ranks=2)
        self.assertIn("after 21 row(s)", result.screen)
        for value, other in zip(result.table()["feed.current"], expected, strict=True):
            self.assert_close(value, other, 1e-6)

    def test_the_log_says_why_it_is_not_used(self):
        self.assertIn("not used: it needs the default gauge",
                      self.solve(self.write(BAR), ON, "Gauge/Model=orthogonal").screen)

    def test_a_tolerance_out_of_reach_leaves_the_rows_to_full_solves(self):
        sweep = (self.write(BAR), "Mesh/Degree=2", "Analysis/Model=harmonic", "Analysis/Frequencies=1e8, 1e9, 9e9")
        result = self.solve(*sweep, ON, "Model reduction/Tolerance=1e-12")
        self.assertIn("is given up, and those rows are solved in full", result.screen)
        self.assertEqual(result.table(), self.solve(*sweep, output="full").table())
