"""Static runs that are hard to find, or in which no current flows."""

import math

from models import BLOCK, EPSILON_0, HEATED, ModelTest, harmonic


def root(function, low, high):
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) * function(low) > 0 else (low, middle)
    return low


class SelfRegulatingHeater(ModelTest):
    def test_the_temperature_is_the_root_of_the_heat_balance(self):
        conduction = ["Heat/Model=conduction", "Heat/Other surfaces=convective"]
        for voltage, width, model in ((230, 4, []), (12, 10, []), (1000, 1, []), (230, 4, conduction)):
            with self.subTest(voltage=voltage, model=model):
                table = self.quietly(*BLOCK, *HEATED, *model, "Heat/Heat transfer coefficient=100",
                                     "Materials/block/Model=function", "Materials/block/Thermal conductivity=1e4",
                                     f"Materials/block/Conductivity=1e-6 + 10 / (1 + exp(min((T - 390)/{width}, 500)))",
                                     f"Terminals/feed/Voltage={voltage}", "Analysis/Model=static")
                expected = root(lambda t: voltage**2 * 0.01 * (1e-6 + 10 / (1 + math.exp((t - 390) / width)))
                                - 100 * 6e-4 * (t - 293.15), 293.15, 600)
                self.assertAlmostEqual(table["block.temperature"][0], expected, delta=0.02)

    def test_behind_a_resistor_and_with_a_law_that_ends_far_above(self):
        def resistance(temperature):
            return 10 * (1 + math.exp((temperature - 390) / 4))

        for series in (0, 1, 100):
            table = self.quietly(*BLOCK, *HEATED, "Heat/Heat transfer coefficient=100",
                                 "Materials/block/Model=function",
                                 "Materials/block/Conductivity=10 / (1 + exp((T - 390)/4))",
                                 "Terminals/feed/Voltage=230",
                                 f"Terminals/feed/Series resistance={series}", "Analysis/Model=static")
            expected = root(lambda t: (230 / (series + resistance(t))) ** 2 * resistance(t) - 0.06 * (t - 293.15),
                            293.15, 600)
            self.assertAlmostEqual(table["block.temperature"][0], expected, delta=0.02)


class Cavity(ModelTest):
    # A hollow cube, with one electrode on its inner surface and one on its outer.
    SHELL = ["Mesh/Model=boxes", "Mesh/Largest cell=1", "Materials/shell/Regions=shell",
             "Mesh/Regions/shell/Boxes=0,0,0, 3,3,1; 0,0,2, 3,3,3; 0,0,0, 3,1,3; 0,2,0, 3,3,3; "
             "0,0,0, 1,3,3; 2,0,0, 3,3,3",
             "Mesh/Boundaries/inner/Boxes=1,1,1, 2,2,2", "Terminals/inner/Boundary=inner", "Terminals/inner/Voltage=1",
             "Mesh/Boundaries/outer/Boxes=0,0,0, 3,3,0", "Terminals/outer/Boundary=outer", "Terminals/outer/Voltage=0"]

    def test_a_static_field_needs_no_return_path(self):
        both = self.quietly(*self.SHELL, "Analysis/Model=static")
        first = self.quietly(*self.SHELL, "Analysis/Model=static", "Analysis/Magnetic correction=false")
        self.assertGreater(first["electric_energy"][0], EPSILON_0 / 2)
        self.assert_close(both["electric_energy"][0], first["electric_energy"][0], 1e-9)
        self.assertEqual(both["magnetic_energy"], [0])

    def test_a_current_does(self):
        for settings in (harmonic(50), ["Analysis/Model=static", "Materials/shell/Conductivity=1"]):
            self.refuse(self.write(""), *self.SHELL, *settings, output="refused",
                        saying=["no return path", "Magnetic correction = false"])
