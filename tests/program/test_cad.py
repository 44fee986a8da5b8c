"""Models from CAD. A uniform bar's resistance is exact on any mesh. OpenCASCADE wrote the files in tests/cad."""

import math
import re
import shutil
import subprocess

from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from harness import EXAMPLES, ONE_VOLT, PROJECT, ProgramTest

PARTS = PROJECT / "tests/cad"
# A bar of 10 x 10 x 25 mm, so its conductance is 4 S.
CASE = f"""\
subsection Mesh
  set Model       = cad
  set File name   = {PARTS}/chain.step
  set Length unit = mm
  set Air         = false
  set Size factor = 6
  set Degree      = 1
  subsection Boundaries
    subsection bottom
      set Points = 3, 4, 0
    end
    subsection top
      set Points = 3, 4, 25
    end
  end
end
subsection Materials
  subsection metal
    set Regions      = link, tête "cap"
    set Conductivity = 1000
  end
end
""" + ONE_VOLT
VALIDATE = {"options": ["--validate"]}
FIRST_STEP = "Analysis/Magnetic correction=false"


class Cad(ProgramTest):
    def setUp(self):
        super().setUp()
        self.case = self.write(CASE)

    def draw(self, script, name="part.brep"):
        self.write('SetFactory("OpenCASCADE");\n' + script + "\n", "part.geo")
        subprocess.run(["gmsh", "part.geo", "-0", "-o", name], cwd=self.directory, check=True, capture_output=True)
        return f"Mesh/File name={name}"

    def assert_conducts(self, *settings, **options):
        result = self.solve(self.case, *settings, **options)
        self.assert_close(result.table()["feed.current"][0], 4, 1e-9)
        self.assertEqual(result.errors, "")
        return result

    def test_an_assembly_in_inches_with_repeated_parts(self):
        result = self.assert_conducts("Postprocess/skin/Model=surface", "Postprocess/skin/Boundary=outer", ranks=3)
        self.assert_close(result.table()["skin.area"][0], 1e-3, 1e-9)
        self.assertIn('tête "cap" (1), link.1 (2), link.2 (3), link (4)', result.screen)
        # The kept mesh serves as any other.
        shutil.copy(result.output / "mesh.msh", self.directory)
        self.write("subsection Mesh\nset File name = mesh.msh\nset Length unit = mm\nend\n"
                   + CASE[CASE.index("subsection Materials"):])
        self.assert_conducts()

    def test_iges_and_brep_in_other_units(self):
        numbered = "Materials/metal/Regions=1, solid2"
        for name in ("faces.igs", "solids.igs"):
            self.assert_conducts(f"Mesh/File name={PARTS}/{name}", numbered)
        self.assert_conducts(self.draw("Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {0, 0, 1, 1, 1, 1.5};"), numbered,
                             "Mesh/Length unit=cm", "Mesh/Boundaries/bottom/Points=0.5, 0.5, 0",
                             "Mesh/Boundaries/top/Points=0.5, 0.5, 2.5")

    def test_the_air_ends_at_the_terminals(self):
        result = self.assert_conducts("Mesh/Air=true", "Materials/air/Regions=air")
        self.assertIn("The air reaches from (-50, -50, 0) to (60, 60, 25)", result.screen)
        result = self.solve(self.case, "Mesh/Air=true", "Materials/air/Regions=air",
                            "Mesh/Air box=-5,-5,0, 5,15,25")
        self.assert_close(result.table()["feed.current"][0], 2, 1e-9)
        self.assertIn("solid 'link.1' reaches out of the 'Air box'", result.errors)

    def test_the_listed_faces_can_be_named_by_their_points_and_numbers(self):
        bare = self.write(CASE[:CASE.index("  subsection Boundaries")] + "end\n", "bare.prm")
        listing = self.refuse(bare, saying=[], options=["--validate", "--faces", "faces.vtu"]).screen
        self.assertIn("Solid 2 'link.1': volume 1000", listing)
        (number, _), = re.findall(r"face (\d+): plane, area 100, point \((.*, 0)\)", listing)
        (_, point), = re.findall(r"face (\d+): plane, area 100, point \((.*, 25)\)", listing)
        self.assert_conducts(f"Terminals/ground/Boundary={number}", f"Mesh/Boundaries/top/Points={point}")
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(self.directory / "faces.vtu"))
        reader.Update()
        self.assertEqual(reader.GetOutput().GetCellData().GetArray("face").GetRange(), (1, 16))

    def test_sizes_by_region_and_by_boundary(self):
        def count(*settings):
            return int(re.search(r"Mesh: (\d+) cells", self.solve(self.case, *settings, **VALIDATE).screen)[1])

        plain = count()
        self.assertGreater(count("Mesh/Regions/link.2/Cell size=1.5"), 2 * plain)
        self.assertGreater(count("Mesh/Boundaries/top/Cell size=0.7"), 2 * plain)

    def test_refinement_puts_new_nodes_on_the_true_surface(self):
        wire = (self.draw("Cylinder(1) = {0, 0, 0, 0, 0, 25, 10};"), "Materials/metal/Regions=1", FIRST_STEP)
        errors = [abs(self.solve(self.case, *wire, f"Mesh/Global refinements={count}").table()["feed.current"][0]
                      / (4 * math.pi) - 1) for count in (0, 1)]
        # Parabolas in place of arcs of angle a lose a^4 / 960 of a circle's area, and no arc exceeds a quarter.
        self.assertLess(errors[0], (math.pi / 2) ** 4 / 960)
        self.assertLess(errors[1], errors[0] / 8)

    def test_a_long_wire_and_a_thin_tube_keep_their_sections(self):
        for script, radii in (("Cylinder(1) = {0, 0, 0, 0, 0, 25, 0.5};", (0, 0.5)),
                              ("Cylinder(2) = {0, 0, 0, 0, 0, 25, 10}; Cylinder(3) = {0, 0, 0, 0, 0, 25, 9.9};"
                               "BooleanDifference(1) = {Volume{2}; Delete;}{Volume{3}; Delete;};", (9.9, 10))):
            x = sum(radii) / 2
            result = self.solve(self.case, self.draw(script), "Materials/metal/Regions=1", "Mesh/Size factor=1",
                                f"Mesh/Boundaries/bottom/Points={x}, 0, 0", f"Mesh/Boundaries/top/Points={x}, 0, 25",
                                FIRST_STEP)
            self.assert_close(result.table()["feed.current"][0], math.pi * (radii[1]**2 - radii[0]**2) / 25, 2e-3)
            self.assertEqual(result.errors, "")

    def test_a_shell_within_a_shell_is_a_cavity(self):
        loose = self.draw("Box(1) = {0, 0, 0, 10, 10, 25}; Box(2) = {2, 2, 2, 5, 5, 8}; Delete{Volume{1, 2};}")
        listing = self.solve(self.case, loose, "Materials/metal/Regions=1", **VALIDATE).screen
        self.assertEqual(re.findall(r"Solid \d+ '(.*)': volume (.*)", listing), [("solid1", "2300")])

    def test_a_face_that_the_air_grazes_keeps_its_number(self):
        parts = (self.draw("Cylinder(1) = {15, 0, 2, 0, 10, 0, 2}; Rotate{{0, 1, 0}, {15, 0, 2}, 1}{Volume{1};}"
                           "Box(2) = {0, 0, 0, 10, 10, 25};"), "Materials/metal/Regions=1, 2", "Mesh/Air=true",
                 "Materials/air/Regions=air", "Mesh/Size factor=2", FIRST_STEP)
        listing = self.solve(self.case, *parts, **VALIDATE).screen
        faces = re.findall(r"face (\d+): \w+, area ([\d.]+)", listing)
        surfaces = [f"Postprocess/face{number}/{setting}" for number, _ in faces
                    for setting in ("Model=surface", f"Boundary={number}", "Out of=1, 2")]
        table = self.solve(self.case, *parts, *surfaces).table()
        self.assertEqual(len(faces), 9)
        for number, area in faces:
            self.assert_close(table[f"face{number}.area"][0], 1e-6 * float(area), 1e-2)

    def test_names_in_another_case_and_walls_by_number(self):
        listing = self.solve(self.case, **VALIDATE).screen
        (side, *_) = re.findall(r"face (\d+): plane, area 100, point \(0,", listing)
        result = self.assert_conducts(f"Walls/Magnetic={side}", "Mesh/Regions/LINK.2/Cell size=20",
                                      "Postprocess/rest/Model=surface", "Postprocess/rest/Boundary=outer")
        self.assert_close(result.table()["rest.area"][0], 9e-4, 1e-9)
        self.assert_conducts("Mesh/Air=true", "Materials/air/Regions=air", "Terminals/feed/Boundary=TOP")

    def test_conductors_that_touch_along_an_edge_get_a_warning(self):
        result = self.solve(self.case, self.draw("Box(1) = {0, 0, 0, 10, 10, 10}; Box(2) = {10, 0, 10, 10, 10, 15};"),
                            "Materials/metal/Regions=1, 2", "Mesh/Boundaries/top/Points=13, 4, 25", "Mesh/Air=true",
                            "Materials/air/Regions=air", FIRST_STEP)
        self.assertRegex(result.errors, r"'solid1' and 'solid2' touch only along an edge .* \(0.01, \S+, 0.01\) m")

    def test_a_resumed_run_does_not_mesh_again(self):
        transient = ("Analysis/Model=transient", "Analysis/Time step=1")
        self.assertIn("Meshing", self.solve(self.case, *transient, "Analysis/End time=2").screen)
        result = self.solve(self.case, *transient, "Analysis/End time=4", options=["--resume"])
        self.assertNotIn("Meshing", result.screen)
        self.assertIn("after 3 row(s)", result.screen)
        self.assert_close(result.table()["feed.current"][4], 4, 1e-6)

    def test_what_is_refused(self):
        def refuse(*settings, saying):
            self.refuse(self.case, *settings, saying=saying, options=[])

        refuse(self.draw("Box(1) = {0, 0, 0, 10, 10, 15}; Box(2) = {0, 0, 10, 10, 10, 15};"),
               saying=["'solid1' and 'solid2' overlap", "(5, 5, 12.5)"])
        refuse(self.draw("Box(1) = {0, 0, 0, 10, 10, 25}; Delete{Volume{1};} Delete{Surface{6};}", "part.step"),
               saying=["is open at (", ", 25)"])
        refuse(self.draw("Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Line(1) = {1, 2};"), saying=["holds no solid"])
        refuse("Mesh/Boundaries/top/Points=3, 4, 26", saying=["(3, 4, 26) of boundary 'top' lies on no face", "link.2"])
        refuse("Mesh/Boundaries/top/Points=0, 4, 25", saying=["(0, 4, 25) of boundary 'top' lies on an edge", "link.2"])
        refuse(self.draw("Box(1) = {0, 0, 0, 1e-5, 1e-5, 1e-5};"), saying=["the solids measure only 1e-05"])
        refuse(self.draw("Box(1) = {0, 0, 0, 10, 10, 10}; Sphere(2) = {5, 5, 13, 3}; Box(3) = {0, 0, 16, 10, 10, 9};",
                         "part.step"), "Mesh/Air=true", saying=["of 'solid2'", "at a tangent"])
        refuse("Mesh/Regions/lnk/Cell size=1", saying=["'lnk', but there is no such solid"])
        self.draw("Box(1) = {0, 0, 0, 10, 10, 25};")
        for path in (PARTS / "chain.step", PARTS / "solids.igs", self.directory / "part.brep"):
            (self.directory / "cut").write_bytes(path.read_bytes()[:-300])
            refuse("Mesh/File name=cut", saying=["cut: the file is truncated"])
        refuse("Mesh/File name=part.geo", saying=["no STEP, IGES or BREP file"])

    def test_a_mesher_that_hangs_is_stopped(self):
        self.refuse(self.case, "Mesh/Regions/link/Cell size=0.002", "Mesh/Time limit=3", options=[],
                    saying=["stopped after 3 s, while it was meshing", " of '", " at ("])

    def test_the_script_draws_the_examples_parts(self):
        for folder in ("parts", "tutorial"):
            shutil.copytree(EXAMPLES / folder, self.directory / folder, ignore=shutil.ignore_patterns("*.step"))
        subprocess.run([self.directory / "parts/make_parts"], check=True, capture_output=True)
        for name in ("parts/busbar.step", "tutorial/coax.step"):
            made, kept = ((folder / name).read_text().partition("DATA;")[2] for folder in (self.directory, EXAMPLES))
            self.assertEqual(made, kept, name)
