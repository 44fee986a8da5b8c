"""Bad input ends with status 2 before any solve, and the message names the file, the line and the cause."""

import subprocess

from harness import BAR, PROGRAM, REGRESSIONS, ProgramTest


class BadInput(ProgramTest):
    def refuse_edit(self, old, new, *saying, line_with=None, text=BAR, **options):
        self.assertIn(old, text)
        edited = text.replace(old, new, 1)
        line = edited[:edited.index(line_with or new)].count("\n") + 1
        return self.refuse(self.write(edited), saying=[f"case.prm:{line}: ", *saying], **options)

    def test_unknown_key(self):
        self.refuse_edit("Conductivity", "Conductivty", "unknown parameter", "nearest valid name is 'Conductivity'")

    def test_unknown_subsection(self):
        self.refuse_edit("subsection Terminals", "subsection Terminal", "nearest valid name is 'Terminals'")

    def test_unknown_plugin(self):
        self.refuse_edit("static", "statik", "'statik'", "nearest valid name is 'static'")

    def test_missing_group(self):
        self.refuse_edit("Boundary = top", "Boundary = tpo", "no boundary 'tpo'", "nearest valid name is 'top'")
        self.refuse_edit("Regions = bar", "Regions = bars", "no region 'bars'", "nearest valid name is 'bar'")

    def test_missing_files(self):
        self.refuse("nothing.prm", saying=["nothing.prm"])
        text = (REGRESSIONS / "round_wire.prm").read_text()
        self.refuse_edit("meshes/round_wire.msh", f"{REGRESSIONS}/meshes/round_wier.msh", "no such file",
                         "did you mean 'round_wire.msh'", text=text)

    def test_region_without_material(self):
        self.refuse_edit("  subsection air\n    set Regions = air\n  end\n", "", "region 'air' has no material",
                         line_with="subsection Materials")

    def test_region_with_two_materials(self):
        self.refuse_edit("Regions = bar", "Regions = bar, air", "region 'air' has two materials")

    def test_negative_conductivity(self):
        self.refuse_edit("6e7", "-6e7", "Conductivity", "non-negative")

    def test_number_with_a_unit(self):
        self.refuse_edit("6e7", "60 MS/m", "Conductivity", "no unit")

    def test_bad_expression(self):
        self.refuse_edit("Voltage = 1", "Voltage = sin(w*t)", "sin(w*t)", "the variables are t")

    def test_missing_end(self):
        self.refuse(self.write(BAR.removesuffix("end\n")), saying=["case.prm:", "Analysis", "end"])

    def test_touching_terminals(self):
        self.refuse_edit("10, 10, 30, 20, 20, 30", "0, 0, 0, 10, 10, 0", "'feed' and 'ground' touch",
                         line_with="Boundary = top")

    def test_inverted_cell(self):
        lines = (REGRESSIONS / "meshes" / "stack.msh").read_text().splitlines()
        index = lines.index("$EndElements") - 1
        *head, a, b = lines[index].split()
        lines[index] = " ".join([*head, b, a])
        self.write("\n".join(lines), "twisted.msh")
        self.refuse(REGRESSIONS / "floating_plate.prm", "Mesh/File name=twisted.msh",
                    saying=[f"twisted.msh:{index + 1}: ", "inverted"])

    def test_probe_outside(self):
        self.refuse(self.write(BAR), "Postprocess/p/Model=probe", "Postprocess/p/Position=15, 15, 15",
                    saying=["probe 'p'", "outside the mesh"])

    def test_three_ranks_say_it_once(self):
        result = self.refuse_edit("6e7", "-6e7", ranks=3)
        self.assertEqual(result.errors.count("Conductivity"), 1)

    def test_validate_checks_the_mesh_and_writes_nothing(self):
        self.refuse_edit("Boundary = top", "Boundary = tpo", options=["--validate"])
        self.assertFalse(self.solve(self.write(BAR), options=["--validate"]).output.exists())

    def test_unknown_option(self):
        done = subprocess.run([PROGRAM, "--validat"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("nearest valid name is '--validate'", done.stderr)
