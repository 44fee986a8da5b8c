"""What a run leaves in its output directory. VTK's own reader, which is ParaView's, reads the fields."""

import math
from xml.etree import ElementTree

import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

from harness import BAR, REGRESSIONS, ProgramTest

FIELDS = "Postprocess/fields/Model=visualization"


def read_series(output):
    series = {}
    for entry in ElementTree.parse(output / "solution.pvd").iter("DataSet"):
        reader = vtkXMLGenericDataObjectReader()
        reader.SetFileName(str(output / entry.get("file")))
        reader.Update()
        series[float(entry.get("timestep"))] = reader.GetOutput()
    return series


def sample(grid, position, name):
    points = vtkPoints()
    points.InsertNextPoint(position)
    cloud = vtkPolyData()
    cloud.SetPoints(points)
    probe = vtkProbeFilter()
    probe.SetInputData(cloud)
    probe.SetSourceData(grid)
    probe.Update()
    return vtk_to_numpy(probe.GetOutput().GetPointData().GetArray(name))[0]


class Output(ProgramTest):
    def test_fields_of_a_round_wire(self):
        sigma, length, radius = 5.8e7, 0.01, 0.002
        for ranks in (1, 3):
            result = self.solve(REGRESSIONS / "round_wire.prm", FIELDS, "Analysis/Model=static", ranks=ranks)
            grid = read_series(result.output)[0]
            self.assertEqual(grid.GetNumberOfCells(), 288)
            self.assertEqual(grid.GetCell(0).GetNumberOfPoints(), 4**3)
            x, y, z = inside = (0.0012, 0.0007, 0.0031)
            self.assert_close(sample(grid, inside, "potential"), z / length, 1e-3)
            self.assert_close(sample(grid, inside, "E")[2], -1 / length, 1e-5)
            self.assert_close(sample(grid, inside, "J")[2], -sigma / length, 1e-5)
            self.assert_close(sample(grid, inside, "D")[2], -8.8541878e-12 / length, 1e-5)
            self.assertEqual(grid.GetPointData().GetArray("A").GetNumberOfComponents(), 3)
            self.assertEqual(grid.GetPointData().GetArray("region").GetRange(), (1, 2))
            for x, y in ((x, y), (-0.003, 0.0025)):
                enclosed = sigma / length * math.pi * min(math.hypot(x, y), radius) ** 2
                expected = 2e-7 * enclosed / (x * x + y * y) * numpy.array([y, -x, 0])
                error = numpy.linalg.norm(sample(grid, (x, y, z), "B") - expected)
                self.assertLess(error, 3e-3 * numpy.linalg.norm(expected))

    def test_curved_tetrahedra_and_prisms_of_each_degree(self):
        """Each node must stand where VTK expects it."""
        self.write('SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 10};\n'
                   "lower() = Extrude {0, 0, 10} {Surface{1}; Layers{1}; Recombine;};\n"
                   "upper() = Extrude {0, 0, 10} {Surface{lower(0)};};\n"
                   'Physical Volume("bar") = {1}; Physical Volume("air") = {2}; Physical Surface("bottom") = {1};\n'
                   'Physical Surface("top") = {upper(0)}; Mesh.MeshSizeMin = 8; Mesh.ElementOrder = 2;\n', "wire.geo")
        case = self.write("subsection Mesh\nset Model = gmsh script\nset File name = wire.geo\n"
                          "set Length unit = mm\nend\n"
                          + BAR[BAR.index("subsection Materials"):])
        for degree, ranks in ((2, 3), (3, 1), (4, 1)):
            result = self.solve(case, FIELDS, "Materials/air/Conductivity=6e7", f"Mesh/Degree={degree}",
                                "Analysis/Magnetic correction=false", ranks=ranks)
            grid = read_series(result.output)[0]
            self.assertEqual({grid.GetCellType(index) for index in range(grid.GetNumberOfCells())}, {71, 73})
            self.assert_close(sample(grid, (0.003, 0.002, 0.013), "potential"), 0.65, 1e-3)
            for index in range(grid.GetNumberOfCells()):
                cell = grid.GetCell(index)
                count = cell.GetNumberOfPoints()
                nodes = vtk_to_numpy(cell.GetPoints().GetData())
                x, y, z = numpy.reshape(cell.GetParametricCoords()[:3 * count], (-1, 3)).T
                # Nodes in another order would not lie on a quadratic map of their places.
                terms = numpy.array([x**i * y**j * z**k for i in range(3) for j in range(3 - i)
                                     for k in range(3 if grid.GetCellType(index) == 73 else 3 - i - j)]).T
                fitted = terms @ numpy.linalg.lstsq(terms, nodes, rcond=None)[0]
                self.assertLess(abs(fitted - nodes).max(), 1e-7)

    def test_series_and_progress(self):
        result = self.solve(self.write(BAR), FIELDS, "Postprocess/fields/Interval=2", "Analysis/Model=transient",
                            "Analysis/End time=5", "Analysis/Time step=1", "Terminals/feed/Voltage=t")
        self.assertEqual(list(read_series(result.output)), [0, 2, 4, 5])
        self.assertEqual(result.table()["time"], [0, 1, 2, 3, 4, 5])
        self.assertIn("[100%] t = 5 s", result.screen)
        self.assertIn("[100%] t = 5 s", (result.output / "log.txt").read_text())

    def test_phasors_take_two_arrays(self):
        result = self.solve(self.write(BAR), FIELDS, "Analysis/Model=harmonic", "Analysis/Frequencies=50")
        arrays = read_series(result.output)[50].GetPointData()
        self.assertTrue(arrays.HasArray("B_re") and arrays.HasArray("B_im"))

    def test_ranks_without_cells(self):
        result = self.solve(self.write(BAR), FIELDS, "Mesh/Largest cell=30", "Mesh/Degree=2",
                            "Mesh/Regions/air/Boxes=0, 10, 0, 10, 20, 30", ranks=3)
        self.assert_close(result.table()["feed.current"][0], 2e5, 1e-12)
        self.assertEqual(read_series(result.output)[0].GetNumberOfCells(), 2)

    def test_resolved_parameters_rerun_the_case_and_keep_the_old_results(self):
        first = self.solve(REGRESSIONS / "floating_plate.prm", "Terminals/feed/Voltage=3")
        table = first.table()
        self.assertEqual((first.output / "original.prm").read_text(), (REGRESSIONS / "floating_plate.prm").read_text())
        second = self.solve("output/parameters.prm")
        self.assertEqual(second.table(), table)
        self.assertEqual(second.table("earlier/1/statistics.csv"), table)
