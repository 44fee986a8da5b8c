"""Small models with closed forms, as settings for an empty input file."""

import math

from harness import ProgramTest

EPSILON_0 = 8.8541878128e-12
MU_0 = 4e-7 * math.pi

# A cube of 10 mm between two plates. It has 1 ohm, and warms by 1 K for each 2 J.
BLOCK = ["Mesh/Model=boxes", "Mesh/Length unit=mm", "Mesh/Largest cell=10",
         "Mesh/Regions/block/Boxes=0,0,0, 10,10,10", "Mesh/Boundaries/bottom/Boxes=0,0,0, 10,10,0",
         "Mesh/Boundaries/top/Boxes=0,0,10, 10,10,10", "Materials/block/Regions=block",
         "Materials/block/Conductivity=100", "Terminals/ground/Boundary=bottom", "Terminals/ground/Voltage=0",
         "Terminals/feed/Boundary=top"]
HEATED = ["Materials/block/Density=2000", "Materials/block/Specific heat=1000", "Heat/Model=lumped"]
ADAPTIVE = ["Electric integrator/Model=adaptive"]

# A slice of a long solenoid: 100 turns for each 10 mm of height, in a sheet of 0.1 mm beside a core of 10 mm.
SOLENOID = ["Mesh/Model=boxes", "Mesh/Length unit=mm", "Mesh/Largest cell=10",
            "Mesh/Regions/core/Boxes=0,0,0, 10,10,10", "Mesh/Regions/winding/Boxes=10,0,0, 10.1,10,10",
            "Mesh/Boundaries/cuts/Boxes=0,0,0, 10.1,10,0; 0,0,10, 10.1,10,10; 0,0,0, 0,10,10",
            "Mesh/Boundaries/ends/Boxes=0,0,0, 10.1,0,10; 0,10,0, 10.1,10,10; 10.1,0,0, 10.1,10,10",
            "Walls/Flux parallel=cuts", "Walls/Magnetic=ends", "Materials/core/Regions=core",
            "Materials/air/Regions=winding", "Sources/coil/Model=stranded coil", "Sources/coil/Regions=winding",
            "Sources/coil/Turns=100"]


def transient(end_time, time_step):
    return ["Analysis/Model=transient", f"Analysis/End time={end_time}", f"Analysis/Time step={time_step}"]


def harmonic(frequencies):
    return ["Analysis/Model=harmonic", f"Analysis/Frequencies={frequencies}"]


def waveform(model, **parameters):
    return [f"Terminals/feed/Waveform/{name.replace('_', ' ')}={value}"
            for name, value in {"Model": model, **parameters}.items()]


class ModelTest(ProgramTest):
    def run_model(self, *settings, **options):
        return self.solve(self.write(""), *settings, **options)

    def quietly(self, *settings, **options):
        """The table of a run that must give no warning."""
        result = self.run_model(*settings, **options)
        self.assertEqual(result.errors, "")
        return result.table()

    def warning(self, *settings, saying):
        """The one warning of a run."""
        errors = self.run_model(*settings).errors
        self.assertEqual(errors.count("\n"), 1, errors)
        self.assertIn(saying, errors)
        return errors
