"""Gmsh writes one geometry in each of its formats; the wire's resistance has a closed form."""

import math
import subprocess

from harness import REGRESSIONS, ProgramTest

ROUND = 5.8e7 * math.pi * 0.002**2 / 0.01
# Straight cells make the wire a polygon of 16 sides.
POLYGON = ROUND * 8 * math.sin(math.pi / 8) / math.pi


class GmshFormats(ProgramTest):
    def conductance(self, script, options, *settings):
        self.write((REGRESSIONS / "meshes" / "round_wire.geo").read_text() + script, "wire.geo")
        subprocess.run(["gmsh", "-3", "wire.geo", *options], cwd=self.directory, check=True, capture_output=True)
        return self.solve(REGRESSIONS / "round_wire.prm", "Mesh/File name=wire.msh", "Mesh/Degree=1",
                          "Analysis/Frequencies=0", *settings).table()["feed.current.re"][0]

    def test_every_format_and_cell(self):
        cells = {8: "Mesh.ElementOrder = 1;\n", 20: "Mesh.SecondOrderIncomplete = 1;\n", 27: ""}
        for n_nodes, script in cells.items():
            for version in ("msh22", "msh41"):
                for encoding in ([], ["-bin"]):
                    with self.subTest(n_nodes=n_nodes, version=version, encoding=encoding):
                        self.assert_close(self.conductance(script, ["-format", version, *encoding]),
                                          *((POLYGON, 1e-9) if n_nodes == 8 else (ROUND, 1e-4)))

    def test_refinement_keeps_the_curvature(self):
        self.assert_close(self.conductance("", [], "Mesh/Global refinements=1"), ROUND, 1e-4)

    def test_groups_by_number(self):
        self.assert_close(self.conductance("", [], "Materials/copper/Regions=1", "Terminals/feed/Boundary=4"),
                          ROUND, 1e-4)
