"""The examples give what their comments promise."""

import math

from harness import EXAMPLES, ProgramTest


class Examples(ProgramTest):
    def test_planar_coil(self):
        result = self.solve(EXAMPLES / "planar_coil.prm")
        table = result.table()
        # The phasor of regression/planar_coil_harmonic, from an independent code.
        for time, current in list(zip(table["time"], table["feed.current"]))[50:]:
            phase = 2 * math.pi * 150 * time
            self.assertAlmostEqual(current, 1655.617 * math.sin(phase) - 269.855 * math.cos(phase), delta=1)
        self.assertTrue((result.output / "solution.pvd").exists())

    def long_test_busbar(self):
        result = self.solve(EXAMPLES / "busbar.prm")
        self.assertEqual(result.errors, "")
        table = result.table("impedance.csv")
        # Under direct current: two legs, a quarter of a ring, and Rayleigh's extra length for each hole.
        hole = 2 * math.pi * 16 / (20 - math.pi**2 * 16 / 60)
        direct = 1e3 / (5.8e7 * 20) * ((60 + 42 + 2 * hole) / 4 + math.pi / 2 / math.log(2))
        self.assert_close(table["R(feed;feed)"][0], direct, 0.02)
        self.assertEqual(table["R(feed;feed)"], sorted(table["R(feed;feed)"]))
        self.assertEqual(table["L(feed;feed)"], sorted(table["L(feed;feed)"], reverse=True))

    def test_three_bars(self):
        table = self.solve(EXAMPLES / "three_bars.prm", "Analysis/Magnetic correction=false").table()
        for voltage, field in zip(table["feed.voltage"], table["slab.Ez"]):
            self.assertAlmostEqual(field, -voltage / 0.06, delta=1e-8)

    def test_surge_arrester(self):
        table = self.solve(EXAMPLES / "surge_arrester.prm").table()
        clamped = 0.08 * 1.745e5 * (1e4 / 16e-4 / (1e-6 * 1.745e5)) ** (1 / 25)
        self.assert_close(max(table["top.voltage"]), clamped, 1e-4)
        self.assert_close(max(table["spacer.potential"]), clamped / 2, 1e-4)
        entered = 0.5e-6 * sum(v * i for v, i in zip(table["top.voltage"], table["top.current"]))
        self.assert_close(table["stored_heat"][-1], entered, 2e-3)

    def test_round_wire(self):
        table = self.solve(EXAMPLES / "round_wire.prm").table()
        # From the Bessel functions, as in regression/round_wire.
        for row, admittance in ((0, 72884.95), (-1, 33.025 - 689.953j)):
            self.assert_close(table["feed.voltage.re"][row], (1 / admittance).real, 1e-3)
            self.assert_close(table["feed.voltage.im"][row], (1 / admittance).imag, 1e-3)
