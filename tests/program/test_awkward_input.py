"""Input files as editors save them, slips of the hand, limits, and the warnings of an input that is too coarse."""

import csv
import os

from harness import BAR, ProgramTest

TRANSIENT = ("Analysis/Model=transient", "Analysis/End time=0.2")


class Text(ProgramTest):
    def test_encodings_and_locales_give_the_same_result(self):
        text = BAR.replace("copper", "cuivre écroui").replace("6e7", "0.6e8")
        expected = self.solve(self.write(text)).table()
        self.assertIn("cuivre écroui.loss", expected)
        for encoding, end, locale in (("utf-8-sig", "\r\n", "de_DE.UTF-8"), ("utf-16", "\r\n", "C"),
                                      ("utf-16-be", " \t\n", "tr_TR"), ("latin-1", "\r", "no such locale")):
            (self.directory / "case.prm").write_bytes(text.replace(" ", "\t").replace("\n", end).encode(encoding))
            result = self.solve("case.prm", process={"env": {**os.environ, "LC_ALL": locale}})
            self.assertEqual(result.table(), expected, encoding)

    def test_decimal_commas(self):
        case = self.write(BAR)
        for setting in ("Materials/copper/Conductivity=5,8e7", "Terminals/feed/Voltage=1,5",
                        "Terminals/feed/Voltage=sin(0,5)", "Mesh/Regions/bar/Boxes=10,5, 10, 0, 20, 20, 30"):
            self.refuse(case, setting, saying=["decimal"])
        self.refuse(case, "Postprocess/p/Model=probe", "Postprocess/p/Position=0,01, 0, 0", saying=["decimal comma"])
        result = self.solve(case, "Analysis/Model=harmonic", "Analysis/Frequencies=16,7")
        self.assertIn("read as the 2 numbers 16, 7; write a point for a decimal comma", result.errors)

    def test_a_damaged_row_of_a_curve_is_not_dropped_in_silence(self):
        table = ("Terminals/feed/Waveform/Model=table", "Terminals/feed/Waveform/Curve file=wave.csv")
        self.write("time,voltage\nn/a,0\n1,2\n2,3\n", "wave.csv")
        self.refuse(self.write(BAR), *table, saying=["wave.csv:2: expected two plain numbers"])
        self.write("time,voltage\n0,0\n#DIV/0!,2\n2,3\n", "wave.csv")
        self.assertRegex(self.solve(self.write(BAR), *table).errors, "wave.csv:3: .* is passed over")

    def test_a_shifted_table_jumps_where_its_time_repeats(self):
        # 5 V from 3 ms on leave 10 mA in 1 H at 5 ms.
        self.write("-2m 0\n-1m 0\n-1m 5\n1m 5\n", "wave.txt")
        result = self.solve(self.write(BAR), "Analysis/Model=transient", "Analysis/End time=5e-3",
                            "Analysis/Time step=1e-3", "Terminals/feed/Series inductance=1",
                            "Terminals/feed/Waveform/Model=table", "Terminals/feed/Waveform/Curve file=wave.txt",
                            "Terminals/feed/Waveform/Delay=4e-3")
        self.assert_close(result.table()["feed.current"][-1], 0.01, 1e-4)

    def test_sample_numbers_are_not_taken_for_seconds_in_silence(self):
        self.write("0,0\n1,3\n2,6\n", "wave.csv")
        settings = ("Analysis/Model=transient", "Analysis/End time=1e-5", "Analysis/Time step=1e-6",
                    "Terminals/feed/Waveform/Model=table", "Terminals/feed/Waveform/Curve file=wave.csv")
        self.assertIn("set 'Time unit'", self.solve(self.write(BAR), *settings).errors)
        result = self.solve(self.write(BAR), *settings, "Terminals/feed/Waveform/Sample interval=5e-6")
        self.assertNotIn("wave.csv", result.errors)
        self.assert_close(result.table()["feed.voltage"][-1], 6, 1e-9)

    def test_a_table_that_begins_after_the_run_is_warned_of(self):
        self.write("time,voltage\n100,0\n100.5,3\n", "wave.csv")
        result = self.solve(self.write(BAR), "Analysis/Model=transient", "Analysis/End time=1", "Analysis/Time step=1",
                            "Terminals/feed/Waveform/Model=table", "Terminals/feed/Waveform/Curve file=wave.csv")
        self.assertIn("set 'Delay = -100'", result.errors)

    def test_units(self):
        self.refuse(self.write(BAR), "Terminals/feed/Voltage=1 kV", saying=["without units"])

    def test_wrong_case(self):
        for word in ("Model", "Conductivity", "Voltage", "Analysis", "Terminals", "static"):
            self.refuse(self.write(BAR.replace(word, word.swapcase())), saying=["case-sensitive", f"'{word}'"])

    def test_an_error_in_an_included_file(self):
        self.write("subsection Gauge\n\n  set Tree seed = x\nend\n", "inner.prm")
        self.refuse(self.write(BAR + "include inner.prm\n"), saying=["inner.prm:3: "])

    def test_names_stay_text(self):
        names = ['=1+1', '@a, "b"', '../../up', '<a&b>', 'x' * 400]
        lines = "".join(f"subsection {name}\nset Model = line\nset Start = 0, 0, 0\nset End = 0, 0, 0.01\nend\n"
                        f"subsection {name} p\nset Model = probe\nset Position = 0, 0, 0\nend\n" for name in names)
        result = self.solve(self.write(f"{BAR}subsection Postprocess\n{lines}end\n"), output="a/b/output")
        with open(result.output / "statistics.csv", newline="") as file:
            header, row = csv.reader(file)
        self.assertEqual(len(header), len(row))
        self.assertFalse([name for name in header if name[0] in "=+-@"])
        self.assertIn('\'@a, "b" p.Ex [V/m]', header)
        files = set(self.directory.rglob("*.csv")) - {result.output / "statistics.csv"}
        self.assertEqual([path.parent for path in files], len(names) * [result.output / "lines"])

    def test_two_results_of_one_name(self):
        self.refuse(self.write(BAR), "Postprocess/feed/Model=surface", "Postprocess/feed/Boundary=top",
                    saying=["two results would be named 'feed.current'"])


class Limits(ProgramTest):
    def test_includes(self):
        self.refuse(self.write("include case.prm\n"), saying=["case.prm:1: ", "nested more than 32 deep"])
        for depth in range(30):
            self.write(2 * f"include {depth + 1}.prm\n", f"{depth}.prm")
        self.write("", "30.prm")
        self.refuse("0.prm", saying=["limit of 1000 files"])

    def test_file_size(self):
        self.refuse(self.write(BAR + "#" * 33_000_000), saying=["larger than the limit of 32 MB"])
        self.refuse(self.write("include /dev/zero\n"), saying=["larger than the limit of 32 MB"])
        self.refuse(self.write("".join(f"subsection {n}\nend\n" for n in range(6000))), saying=["limit of 5000"])

    def test_expression_length(self):
        self.refuse(self.write(BAR.replace("Voltage = 1", "Voltage = 1" + "+1" * 10000)), saying=["limit of 19999"])

    def test_steps(self):
        self.refuse(self.write(BAR), *TRANSIENT, "Analysis/Time step=1e-12", saying=["the limit is 1e8"])

    def test_unknowns(self):
        for setting in ("Mesh/Global refinements=12", "Mesh/Largest cell=0.01", "Mesh/Largest cell=1e-9"):
            self.refuse(self.write(BAR), setting, saying=["need more than", "GB of memory"])


class Warnings(ProgramTest):
    def warnings(self, *settings):
        return self.solve(self.write(BAR), *settings, options=["--validate"]).errors

    def test_skin_depth(self):
        # It is 9.2 mm at 50 Hz and 20.5 mm at 10 Hz, beside cells of 10 mm.
        self.assertEqual(self.warnings("Analysis/Model=harmonic", "Analysis/Frequencies=10"), "")
        self.assertRegex(self.warnings("Analysis/Model=harmonic", "Analysis/Frequencies=50"),
                         r"skin depth of 0.00918\d* m in material 'copper' at 50 Hz: the cell at \(")
        self.assertIn("skin depth", self.warnings(*TRANSIENT, "Analysis/Time step=1e-4",
                                                  "Terminals/feed/Voltage=sin(1000*t)"))

    def test_wavelength(self):
        plates = ("Materials/copper/Conductivity=0", "Analysis/Model=harmonic")
        self.assertEqual(self.warnings(*plates, "Analysis/Frequencies=2e9"), "")
        self.assertIn("wavelength of 0.0299792 m", self.warnings(*plates, "Analysis/Frequencies=1e10"))

    def test_time_step(self):
        def warnings(step, voltage="sin(2*pi*50*t)"):
            return self.warnings(*TRANSIENT, "Mesh/Degree=2", f"Analysis/Time step={step}",
                                 f"Terminals/feed/Voltage={voltage}")

        self.assertEqual(warnings(1e-3), "")
        self.assertEqual(warnings(0.02, "if(t > 0.05, 1, 0)"), "")
        for step in (4e-3, 0.02):
            self.assertIn("is too long for a drive", warnings(step))
