"""The files of an impedance analysis, of a line, and a measured waveform."""

import numpy
import skrf
from harness import BAR, ProgramTest, read_table

IMPEDANCE = ("Analysis/Model=impedance", "Analysis/Reference terminal=ground", "Analysis/End frequency=1e9",
             "Analysis/Second frequency=1e3", "Analysis/Number of frequencies=4")
# Pads on the walls, which no conductor reaches.
PADS = ("0,10,10, 0,20,20", "30,10,10, 30,20,20", "10,0,10, 20,0,20", "10,30,10, 20,30,20")


class Impedance(ProgramTest):
    def test_scikit_rf_reads_the_touchstone_file_back(self):
        for n_pads, ranks in ((0, 1), (1, 1), (2, 3), (4, 1)):
            with self.subTest(n_pads=n_pads):
                names = ["feed", *(f"päd {pad}" for pad in range(n_pads))]
                pads = [setting for name, box in zip(names[1:], PADS) for setting in (
                    f"Mesh/Boundaries/{name}/Boxes={box}", f"Terminals/{name}/Boundary={name}")]
                result = self.solve(self.write(BAR), *IMPEDANCE, *pads, "Analysis/Reference impedance=75", ranks=ranks)
                path = result.output / f"impedance.s{len(names)}p"
                self.assertEqual(list(result.output.glob("*.s?p")), [path])
                for line in path.read_text(encoding="ascii").splitlines():
                    self.assertLessEqual(len(line.split()), 9)

                network = skrf.Network(str(path))
                table = result.table("impedance.csv")
                self.assertEqual(list(network.f), [0, 1e3, 1e6, 1e9])
                self.assertTrue((network.z0 == 75).all())

                def matrix(symbol, row):
                    return numpy.array([[complex(*(table[f"{symbol}({i};{j}).{part}"][row] for part in ("re", "im")))
                                         for j in names] for i in names])

                for row in range(4):
                    numpy.testing.assert_array_equal(network.s[row], matrix("S", row))
                    self.assertLess(numpy.linalg.norm(network.s[row], 2), 1 + 1e-9)
                one = numpy.eye(len(names))
                numpy.testing.assert_allclose(75 * numpy.linalg.solve(one - network.s[3], one + network.s[3]),
                                              matrix("Z", 3), rtol=1e-6, atol=1e-6)

                self.assert_close(table["R(feed;feed)"][0], 5e-6, 1e-9)
                self.assert_close(result.table("inductance.csv")["feed"][0], table["L(feed;feed)"][0], 1e-9)
                self.assertEqual(result.table("capacitance.csv")["port"], names)
                self.assertEqual("Z does not exist" in result.screen, n_pads > 0)
                if n_pads > 0:
                    self.assertEqual(table["R(päd 0;päd 0)"][0], "")
                    self.assert_close(table["C(päd 0;päd 0)"][1], result.table("capacitance.csv")["päd 0"][1], 1e-6)

    def test_a_line_holds_the_potential_along_the_bar(self):
        line = ["Model=line", "Start=0.015,0.015,0", "End=0.015,0.015,0.03", "Points=7"]
        text = "subsection Postprocess\nsubsection ../axis\n" + "".join(f"set {one}\n" for one in line) + "end\nend\n"
        result = self.solve(self.write(BAR + text), ranks=3)
        table = read_table(result.output / "lines" / "%2E%2E%2Faxis.csv")
        numpy.testing.assert_allclose(table["potential"], numpy.linspace(0, 1, 7), atol=1e-12)
        numpy.testing.assert_allclose(table["distance"], table["z"], atol=1e-15)

    def test_a_measured_waveform_is_read_as_it_was_saved(self):
        # A triangle of 2 kV, whose corners lie between the rows. Through 1 H it leaves 2.4 A.
        texts = ("0.0003,0\n0.0014,2000\n0.0027,0\n",
                 "Scope 3\nTime (ms), CH1 (kV)\n0.3, 0\n1.4, 2\n2.7, 0\n",
                 "U [kV];t [µs]\r\n0;300\r\n2,0;1400\r\n0;2700\r\n",
                 "Time [ms]\tCH1\n0.3\t0\n1.4\t2e3\n2.7\t0\n")
        settings = ("Analysis/Model=transient", "Analysis/End time=4e-3", "Analysis/Time step=1e-3",
                    "Terminals/feed/Series inductance=1", "Terminals/feed/Waveform/Model=table",
                    "Terminals/feed/Waveform/Curve file=wave.csv", "Electric integrator/Model=adaptive")
        for text in texts:
            with self.subTest(text=text):
                self.write(text, "wave.csv")
                table = self.solve(self.write(BAR), *settings).table()
                self.assert_close(table["feed.current"][-1], 2.4, 1e-3)
        self.write("Time (days), CH1 (V)\n0,0\n1,1\n", "wave.csv")
        self.refuse("case.prm", *settings, saying=["wave.csv:1", "unknown unit 'days'"], output="other")

    def test_a_finely_sampled_noisy_table_costs_no_factorisations(self):
        times = numpy.linspace(0, 0.02, 5001)
        values = numpy.sin(100 * numpy.pi * times) + 1e-3 * numpy.random.default_rng(1).standard_normal(len(times))
        self.write("".join(f"{time} {value}\n" for time, value in zip(times, values)), "wave.csv")
        result = self.solve(self.write(BAR), "Analysis/Model=transient", "Analysis/End time=0.02",
                            "Analysis/Time step=2e-4",
                            "Terminals/feed/Waveform/Model=table", "Terminals/feed/Waveform/Curve file=wave.csv")
        self.assertIn(" 2 factorisations", result.screen)
