"""Measured curves as people save them, and what a nonlinear run says when it is in trouble."""

import math

from harness import BAR, REGRESSIONS, ProgramTest

CURVE = [(0.5, 100), (1.0, 250), (1.5, 1000), (1.75, 8000)]
# With magnetic walls at its ends, H in the air beside the bar is I / 20 mm.
SLAB = ["Mesh/Regions/air/Boxes=0,10,0, 30,20,30", "Mesh/Boundaries/ends/Boxes=0,10,0, 30,10,30; 0,20,0, 30,20,30",
        "Walls/Magnetic=ends", "Terminals/feed/Voltage=", "Postprocess/p/Model=probe",
        "Postprocess/p/Position=0.005, 0.015, 0.015"]
STEEL = ["Materials/air/Model=bh curve", "Materials/air/Curve file=curve.txt"]


def rows(pattern, b_unit=1, h_unit=1, mark="."):
    return "".join(pattern.format(b=f"{b / b_unit:g}".replace(".", mark), h=f"{h / h_unit:g}".replace(".", mark)) + "\n"
                   for b, h in CURVE)


class Curves(ProgramTest):
    def flux_density(self, contents, field_strength=1000):
        (self.directory / "curve.txt").write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        result = self.solve(self.write(BAR), *SLAB, *STEEL, f"Terminals/feed/Current={0.02 * field_strength}")
        return result.table()["p.By"][0]

    def test_every_dialect_gives_the_same_curve(self):
        for contents in (
            rows("{b},{h}"),
            "0 0\n" + rows("  {b}   {h}  "),
            "B-H curve of steel 1010\n\nH (A/m)\tB (T)\n" + rows("{h}\t{b}", mark=","),
            "# H [kA/m]; B [mT];\n" + rows("{h};{b};", 1e-3, 1e3, ","),
            '"Field strength","Flux density"\n' + rows('"{h}","{b}"', mark=","),
            "H/(A/m)  B/T\n" + "".join(reversed(rows("{h}, {b}").splitlines(True))),
            "H;B\nOe;G\n" + rows("{h};{b}", 1e-4, 1e3 / (4 * math.pi)),
            ("B;H\r\n" + rows("{b};{h}\r", mark=",")).encode("utf-8-sig"),
            ("H\tB\n" + rows("{h}\t{b}")).encode("utf-16"),
        ):
            with self.subTest(contents=contents):
                self.assert_close(self.flux_density(contents), 1.5, 1e-6)

    def test_it_is_monotone_between_the_points_and_goes_on_as_the_vacuum(self):
        between = [self.flux_density(rows("{b},{h}"), h) for h in (1100, 3000, 7000)]
        self.assertEqual(sorted([1.5, *between, 1.75]), [1.5, *between, 1.75])
        self.assert_close(self.flux_density(rows("{b},{h}"), 108000), 1.75 + 0.04 * math.pi, 1e-6)

    def test_doubtful_curves_are_refused_with_their_line(self):
        for contents, line, cause in (
            (rows("{h},{b}"), 1, "ambiguous"),
            (rows("{b},{h}", mark=","), 1, "semicolons"),
            ("0.5;100\n1.5;1,000\n", 2, "ambiguous"),
            ("B,H\n0.5,100\n1.0,90\n", 3, "not monotone"),
            ("0.5,100\n1.0,200\n0.9,300\n", 3, "not monotone"),
            ("0.5,1O0\n1.0,200\n1.5,900\n", 1, "two plain numbers"),
            ("B [T];H [A/ft]\n" + rows("{b};{h}"), 1, "unknown unit 'A/ft'"),
        ):
            self.write(contents, "curve.txt")
            self.refuse(self.write(BAR), *STEEL, saying=[f"curve.txt:{line}: ", cause])

    def test_tables_of_the_conductivity(self):
        table = ["Materials/copper/Model=table", "Materials/copper/Curve file=curve.txt"]
        case = self.write(BAR.replace("set Conductivity = 6e7", ""))
        self.write("Temperature (°C);Conductivity (MS/m)\n20;60\n120;40\n220;30\n", "curve.txt")
        result = self.solve(case, *table, "Materials/copper/Variable=temperature", "Heat/Initial temperature=393.15")
        self.assert_close(result.table()["feed.current"][0], 4e7 * 1e-4 / 0.03, 1e-9)
        self.write("E sigma\n1 1\n10 100\n100 10000\n", "curve.txt")
        for field in (30, 300):
            result = self.solve(case, *table, "Materials/copper/Variable=electric field",
                                f"Terminals/feed/Voltage={0.03 * field}")
            self.assert_close(result.table()["feed.current"][0], field**3 * 1e-4, 1e-4)


class Trouble(ProgramTest):
    def test_a_step_that_does_not_converge_is_split(self):
        result = self.solve(REGRESSIONS / "varistor.prm", "Mesh/Degree=1", "Analysis/Time step=5e-4",
                            "Analysis/End time=5e-3", "Nonlinear solver/Maximum iterations=4")
        self.assertIn("is split", result.screen)
        self.assert_close(result.table()["interface.potential"][-1], 3707.2, 1e-3)

    def test_a_run_that_cannot_converge_names_time_and_residual_and_keeps_its_rows(self):
        result = self.refuse(REGRESSIONS / "varistor.prm", "Mesh/Degree=1", "Analysis/Time step=5e-4",
                             "Terminals/feed/Voltage=t > 1e-3 ? 1e7 : 0", "Nonlinear solver/Maximum iterations=2",
                             status=1, saying=["at t = 0.001 s", "relative residual is"])
        self.assertEqual(result.table()["time"], [0, 5e-4, 1e-3])

    def test_a_solution_on_the_falling_part_of_a_law_is_warned_of(self):
        # J = σ E has its peak at 10 V/m, which is 0.3 V along the bar.
        for voltage, falls, ranks in ((0.25, False, 1), (0.35, True, 1), (1, True, 3)):
            result = self.solve(self.write(BAR), "Materials/copper/Model=function", f"Terminals/feed/Voltage={voltage}",
                                "Materials/copper/Conductivity=1e4/(1 + (E/10)^2)", ranks=ranks)
            self.assertEqual("falls as its field rises" in result.errors, falls)

    def test_a_permittivity_under_a_large_induced_field_is_warned_of(self):
        for end, is_large in ((1e-4, True), (1e3, False)):
            result = self.solve(self.write(BAR), "Materials/copper/Model=function", "Analysis/Model=transient",
                                "Materials/copper/Relative permittivity=1 + E/10", f"Analysis/End time={end}",
                                f"Analysis/Time step={end / 4}", f"Terminals/feed/Voltage=t/{end}")
            self.assertEqual("the induced field would change the permittivity of material 'copper'" in result.errors,
                             is_large)
