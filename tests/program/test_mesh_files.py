"""Meshes as people have them. A uniform bar's resistance is exact on any of them."""

import math
import os
import re
import subprocess

from harness import ONE_VOLT, PROJECT, ProgramTest

SAMPLES = PROJECT / "tests/samples"
CASE = """\
subsection Mesh
  set File name = bar.msh
end
subsection Materials
  subsection metal
    set Regions = bar
    set Conductivity = 6
  end
end
""" + ONE_VOLT
# 1 x 1 x 2 m in two halves, so its conductance is 3 S.
HALVES = """\
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Box(2) = {0, 0, 1, 1, 1, 1};
"""
GROUPS = """\
Physical Volume("bar", 1) = Volume{:};
Physical Surface("bottom", 1) = Surface In BoundingBox{-9, -9, -0.1, 9, 9, 0.1};
Physical Surface("top", 2) = Surface In BoundingBox{-9, -9, 1.9, 9, 9, 2.1};
MeshSize{PointsOf{Volume{:};}} = 2;
"""
TETRAHEDRA = HALVES + "Coherence;\n" + GROUPS
STRUCTURED = "Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{:};\n"
HEXAHEDRA = TETRAHEDRA + STRUCTURED
SQUARE = 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; MeshSize{:} = 1;\n'
PRISMS = SQUARE + "Extrude {0, 0, 2} {Surface{1}; Layers{2}; Recombine;}\n" + GROUPS
ROUND = 'SetFactory("OpenCASCADE");\nCylinder(1) = {0, 0, 0, 0, 0, 2, 1};\n'
FIRST_STEP = "Analysis/Magnetic correction=false"
MIDDLE = 'Physical Surface("mid plane", 3) = Surface In BoundingBox{-9, -9, 0.9, 9, 9, 1.1};\n'


class MeshFiles(ProgramTest):
    def setUp(self):
        super().setUp()
        self.case = self.write(CASE)

    def mesh(self, script, *options, name="bar.msh"):
        subprocess.run(["gmsh", "-3", self.write(script, "bar.geo"), "-o", name, *options], cwd=self.directory,
                       check=True, capture_output=True)
        return self.directory / name

    def assert_conducts(self, *settings, conductance=3, **options):
        result = self.solve(self.case, *settings, **options)
        self.assert_close(result.table()["feed.current"][0], conductance, 1e-9)
        return result

    def test_tetrahedra_are_used_as_they_are_or_split(self):
        for options in (["-format", "msh22", "-save_parametric"], ["-bin"]):
            self.mesh(TETRAHEDRA, *options)
            result = self.assert_conducts("Mesh/Degree=1")
            self.assertIn("'Mesh/Split tetrahedra = true' splits", result.screen)
            self.assertIn("from (0, 0, 0) to (1, 1, 2) m", result.screen)
            self.assertEqual(result.errors, "")
        result = self.assert_conducts("Mesh/Split tetrahedra=true", "Mesh/Degree=1", ranks=3)
        self.assertIn("split into four hexahedra", result.screen)
        self.assertIn("B does not converge at degree 1", result.errors)

    def test_curved_cells_of_each_kind_and_order_keep_their_volume(self):
        layers = "Extrude {0, 0, 2} {Surface{1}; Layers{1}; Recombine;}\n"
        disk = 'SetFactory("OpenCASCADE");\nDisk(1) = {0, 0, 0, 1};\n'
        incomplete = "Mesh.SecondOrderIncomplete = 1;\n"
        for script, order, settings in ((ROUND, 2, []), (ROUND, 3, []), (ROUND, 2, ["Mesh/Split tetrahedra=true"]),
                                        (disk + layers, 2, []), (disk + layers, 3, []),
                                        (disk + layers + incomplete, 2, ["Mesh/Split tetrahedra=true"]),
                                        (disk + "Recombine Surface{1};\n" + layers, 3, [])):
            with self.subTest(script=script, order=order, settings=settings):
                self.mesh(script + GROUPS + f"Mesh.MinimumCirclePoints = 12; Mesh.ElementOrder = {order};\n")
                result = self.solve(self.case, FIRST_STEP, *settings)
                self.assert_close(result.table()["feed.current"][0], 3 * math.pi, 1e-3)
                # Gmsh leaves a cell of so coarse a mesh inverted now and then.
                self.assertEqual([line for line in result.errors.splitlines() if "straightened" not in line], [])

    def test_straight_cells_on_a_round_conductor_get_a_warning(self):
        for order in ("", "Mesh.ElementOrder = 2; Mesh.SecondOrderLinear = 1;\n"):
            self.mesh(ROUND + GROUPS + order)
            result = self.solve(self.case, FIRST_STEP)
            (estimate,) = re.findall(r"material 'metal' faceted.* off by about (\d+) %", result.errors)
            self.assert_close(float(estimate) / 100, 3 * math.pi / result.table()["feed.current"][0] - 1, 0.5)

    def test_straight_cells_on_a_round_electrode_get_a_warning(self):
        self.mesh('SetFactory("OpenCASCADE"); Box(2) = {-2, -2, 0, 4, 4, 2}; Cylinder(3) = {0, 0, 0, 0, 0, 2, 1};\n'
                  "BooleanDifference(1) = {Volume{2}; Delete;}{Volume{3}; Delete;}; MeshSize{:} = 2;\n"
                  'Physical Volume("bar") = {1};\n'
                  'Physical Surface("top") = Surface In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 3};\n'
                  'Physical Surface("bottom") = Surface In BoundingBox{1.9, -3, -1, 2.1, 3, 3};\n')
        result = self.solve(self.case, FIRST_STEP, "Materials/metal/Conductivity=0")
        (estimate,) = re.findall(r"terminal '(\w+)' faceted.* off by about (\d+) %", result.errors)
        # A heptagon's mean radius is about pi^2 / (3 * 7^2) too small.
        self.assertEqual(estimate[0], "feed")
        self.assert_close(float(estimate[1]) / 100, math.pi**2 / 147, 0.5)

    def test_inverted_curved_cells_are_straightened(self):
        self.mesh('SetFactory("OpenCASCADE");\nBox(1) = {-1, -1, 0, 2, 2, 2}; Sphere(2) = {0, 0, 1, 0.9}; Coherence;\n'
                  + GROUPS, "-order", "2")
        result = self.assert_conducts(FIRST_STEP, conductance=12)
        self.assertRegex(result.errors, r"warning: .*bar.msh: \d+ curved cell\(s\) were inverted in part, first at \(")

    def test_hexahedra_and_pyramids_among_tetrahedra_are_split(self):
        lower = "Surface In BoundingBox{-9, -9, -0.1, 9, 9, 1.1}"
        script = TETRAHEDRA + (f"Transfinite Curve{{:}} = 3; lower() = {lower}; Transfinite Surface{{lower()}};\n"
                               "Recombine Surface{lower()}; Transfinite Volume{1};\n")
        for order in ("1", "2"):
            self.mesh(script, "-order", order)
            self.assertIn("split into tetrahedra", self.assert_conducts(FIRST_STEP).screen)

    def test_formats_that_gmsh_converts(self):
        # The groups of a UNV file have distinct numbers, whatever their dimensions.
        self.mesh(TETRAHEDRA.replace('"bar", 1', '"bar", 3'), "-order", "2",
                  "-string", "Mesh.SaveGroupsOfElements = 1;", name="bar.unv")
        self.assert_conducts("Mesh/File name=bar.unv", FIRST_STEP)
        # Nastran has numbers alone.
        self.mesh(TETRAHEDRA, "-string", "Mesh.SaveElementTagType = 2;", name="bar.bdf")
        self.assert_conducts("Mesh/File name=bar.bdf", "Materials/metal/Regions=1", "Terminals/ground/Boundary=1",
                             "Terminals/feed/Boundary=2", FIRST_STEP)
        for card in ("GRID    1       5       0.      0.      0.", "GRID,1,5,0.,0.,0.", "GRDSET          5",
                     "GRID*   1               5               0.              0."):
            self.write(f"BEGIN BULK\n{card}\nENDDATA\n", "turned.bdf")
            self.refuse(self.case, "Mesh/File name=turned.bdf", saying=["turned.bdf:2", "coordinate system 5"],
                        options=[])

    def test_without_groups_the_entities_numbers_serve(self):
        for version in ("msh22", "msh41"):
            self.mesh('SetFactory("OpenCASCADE"); Box(7) = {0, 0, 0, 1, 1, 2};\n', "-format", version, "-clmin", "1")
            self.assert_conducts("Materials/metal/Regions=7", "Terminals/ground/Boundary=5",
                                 "Terminals/feed/Boundary=6", FIRST_STEP)

    def test_what_else_an_abaqus_deck_may_hold(self):
        self.write((SAMPLES / "cubit.inp").read_text() + "*Element, type=DC1D2\n99, 1, 2\n*Surface, name=skin\nEB7,\n"
                   "*Surface, name=ends, combine=union\nSS10, SS20\n"
                   "*Surface, name=side, combine=difference\nskin, ends\n",
                   "bar.msh")
        result = self.assert_conducts("Materials/metal/Regions=eb7", "Terminals/ground/Boundary=SS10",
                                      "Terminals/feed/Boundary=ss20", "Postprocess/side/Model=surface",
                                      "Postprocess/side/Boundary=side", conductance=6)
        self.assert_close(result.table()["side.area"][0], 4, 1e-12)

    def test_a_script_runs_as_in_gmsh_but_without_the_users_options(self):
        self.write("Mesh.ScalingFactor = 0.001;\n", ".gmsh-options")
        script = ROUND + GROUPS + "Mesh.MinimumCirclePoints = 12;\nMesh 3;\nSetOrder 2;\n"
        scripted = ("Mesh/Model=gmsh script", "Mesh/File name=bar.geo", FIRST_STEP)
        self.write(script, "bar.geo")
        result = self.solve(self.case, *scripted, process={"env": {**os.environ, "GMSH_HOME": str(self.directory)}})
        self.assert_close(result.table()["feed.current"][0], 3 * math.pi, 1e-3)
        self.write(script + "Exit;\n", "bar.geo")
        self.refuse(self.case, *scripted, saying=["remove its 'Exit;'"], options=[])

    def test_abaqus_files_of_gmsh(self):
        incomplete = "Mesh.SecondOrderIncomplete = 1;\n"
        for script, order in ((HEXAHEDRA, "1"), (HEXAHEDRA, "2"), (HEXAHEDRA + incomplete, "2"), (TETRAHEDRA, "1"),
                              (TETRAHEDRA, "2"), (PRISMS, "1"), (PRISMS + incomplete, "2")):
            self.mesh(script, "-order", order, name="bar.inp")
            self.assertEqual(self.assert_conducts("Mesh/File name=bar.inp", FIRST_STEP).errors, "")

    def test_abaqus_files_of_cae_and_cubit(self):
        result = self.assert_conducts(f"Mesh/File name={SAMPLES}/assembly.inp", "Materials/metal/Regions=whole bar")
        self.assertRegex(result.screen, r"from \(10, -2, \S+\) to \(11, \S+, 1\) m")
        self.assert_conducts(f"Mesh/File name={SAMPLES}/cubit.inp", "Materials/metal/Regions=EB7",
                             "Terminals/ground/Boundary=SS10", "Terminals/feed/Boundary=20", conductance=6)

    def test_a_part_and_the_assembly_may_use_one_name(self):
        text = (SAMPLES / "assembly.inp").read_text()
        self.write(text.replace("*End Part", "*Surface, name=top\n2, S3\n*End Part"), "bar.msh")
        self.assertIn("Bar-1.top", self.assert_conducts("Materials/metal/Regions=whole bar").screen)
        self.write(text.replace(" 10., 0., 0.\n", "\n"), "bar.msh")
        self.refuse(self.case, saying=["must be its translation"])

    def test_what_else_a_file_may_hold(self):
        self.mesh(HEXAHEDRA + MIDDLE + "Point(99) = {5, 5, 5}; Physical Point(1) = {99}; Physical Curve(1) = {1};\n"
                  "Periodic Surface{2} = {1} Translate {1, 0, 0};\n")
        self.assertIn("$Periodic", (self.directory / "bar.msh").read_text())
        result = self.assert_conducts("Postprocess/cut/Model=surface", "Postprocess/cut/Boundary=mid plane",
                                      "Postprocess/cut/Direction=0, 0, -1")
        self.assert_close(result.table()["cut.current"][0], 3, 1e-9)
        self.refuse(self.case, "Walls/Magnetic=mid plane", saying=["'mid plane' lies inside the domain at ("])

    def test_groups_without_names_and_cells_without_groups(self):
        self.mesh(HEXAHEDRA.replace('Physical Volume("bar", 1) = Volume{:};', "").replace('"top", ', ""), "-save_all")
        self.assert_conducts("Materials/metal/Regions=0", "Terminals/feed/Boundary=2")

    def test_text_as_editors_save_it(self):
        path = self.mesh(HEXAHEDRA)
        text = path.read_text().replace('"top"', '"tête"')
        for encoding, end in (("utf-16", "\r\n"), ("utf-8-sig", "\r"), ("latin-1", " \n")):
            path.write_bytes(text.replace("\n", end).encode(encoding))
            self.assert_conducts("Terminals/feed/Boundary=tête")

    def test_volumes_that_share_no_nodes(self):
        for script in (HALVES + GROUPS, HALVES + GROUPS + STRUCTURED,
                       HALVES + "Coherence; Box(3) = {0.3, 0.3, 0.3, 0.2, 0.2, 0.2};\n" + GROUPS):
            self.mesh(script)
            self.refuse(self.case, saying=["bar.msh: the regions 'bar' and 'bar'", "without sharing nodes at ("])

    def test_a_seam_that_is_half_open_is_closed(self):
        text = (SAMPLES / "assembly.inp").read_text().replace("12, 5, 6, 7, 8", "12, 5, 6, 17, 18")
        self.write(text.replace("*Element", "17, 1, 1, 1\n18, 0, 1, 1\n*Element"), "bar.msh")
        result = self.assert_conducts("Materials/metal/Regions=whole bar")
        self.assertIn("'whole bar' share only some of their nodes, first at (10.5, -1, 0.5) m", result.errors)

    def test_cells_that_cannot_be_used(self):
        self.mesh(TETRAHEDRA, "-order", "4")
        self.refuse(self.case, saying=["up to the third order", "-order 2"])
        self.mesh(SQUARE)
        self.refuse(self.case, saying=["no hexahedra and no tetrahedra", "2D"])

    def test_truncated_files(self):
        for path in (self.mesh(HEXAHEDRA), self.mesh(HEXAHEDRA, "-bin", name="binary.msh"), SAMPLES / "assembly.inp"):
            (self.directory / "cut.msh").write_bytes(path.read_bytes()[:-150])
            self.refuse(self.case, "Mesh/File name=cut.msh", saying=["cut.msh", "truncated"])

    def test_a_few_lines_cannot_ask_for_all_memory(self):
        self.write((SAMPLES / "cubit.inp").read_text() + "*ELSET, ELSET=EB7\nEB7, EB7\n" * 40, "bar.msh")
        self.refuse(self.case, saying=["bar.msh:", "exceed the limit"])
        with open(self.directory / "bar.msh", "r+b") as file:
            file.truncate(3_000_000_000)
        self.refuse(self.case, saying=["larger than the limit of 2000 MB"])

    def test_only_the_model_for_scripts_runs_one(self):
        trace = self.directory / "trace"
        script = HEXAHEDRA + f'Printf("run") > "{trace}";\n'
        self.mesh(HEXAHEDRA)
        self.write(script, "bar.msh.opt")
        self.assert_conducts()
        for name in ("bar.msh", "bar.geo"):
            self.refuse(self.case, f"Mesh/File name={self.write(script, name)}", saying=["Model = gmsh script"])
        self.assertFalse(trace.exists())
        self.assert_conducts("Mesh/Model=gmsh script", "Mesh/File name=bar.geo", ranks=3)
        self.assertTrue(trace.exists())
        self.refuse(self.case, "Mesh/Model=gmsh script", f"Mesh/File name={self.write('Box(', 'bad.geo')}",
                    saying=["bad.geo: Gmsh made no mesh", "syntax error"])
