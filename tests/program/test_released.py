"""The plugins and inputs of earlier releases still build and give their results. See tests/released/README.md."""

import cmath
import csv
import hashlib
import os
import re
import shutil
import subprocess
import tomllib

from harness import PROGRAM, PROJECT, ProgramTest
from test_installation import BUILD, shell

RELEASED = PROJECT / "tests/released"
RELEASES = sorted(path.parent for path in RELEASED.glob("*/runs.toml"))


def read_columns(path):
    """The cells of a CSV file as text, by their headings with the unit."""
    with open(path, newline="", encoding="utf-8") as file:
        headings, *rows = csv.reader(file)
    return {heading: [row[index] for row in rows] for index, heading in enumerate(headings)}


def numbers_in(columns, heading):
    """The values of a column, or of the two columns of a phasor."""
    if heading in columns:
        return [float(cell) for cell in columns[heading]]
    real, imaginary = (columns[heading.replace(" [", part + " [")] for part in (".re", ".im"))
    return [complex(float(x), float(y)) for x, y in zip(real, imaginary)]


def parameters_of(program):
    """The rows (section or plugin, name, unit, default) of a program's parameter reference."""
    rows, family, owner = [], "", "sections"
    for line in shell(program, "--parameter-reference").splitlines():
        if line.startswith("## Plugins: "):
            family = line.removeprefix("## Plugins: ")
        elif line.startswith("### "):
            owner = family + ": " + line.split("`")[1]
        elif line.startswith("| `"):
            name, unit, _, default = (cell.strip(" `") for cell in re.split(r"(?<!\\)\|", line)[1:5])
            rows.append((owner, name, unit, default))
    return rows


class Released(ProgramTest):
    def test_no_file_is_edited(self):
        recorded = {name: digest for digest, name in map(str.split, (RELEASED / "SHA256SUMS").read_text().splitlines())}
        found = {str(path.relative_to(RELEASED)): hashlib.sha256(path.read_bytes()).hexdigest()
                 for path in RELEASED.rglob("*") if path.is_file() and path.name != "SHA256SUMS"}
        changed = sorted(name for name in recorded | found if recorded.get(name) != found.get(name))
        self.assertEqual(changed, [], "files in tests/released are never edited: mend Heaviside instead")
        self.assertTrue(RELEASES)

    def test_each_parameter_keeps_its_unit_and_default(self):
        present = set(parameters_of(PROGRAM))
        for release in RELEASES:
            released = zip(*read_columns(release / "parameters.csv").values())
            self.assertEqual([row for row in released if row not in present], [])

    def test_plugins_and_inputs_give_their_results(self):
        prefix = self.directory / "installed"
        shell("cmake", "--install", BUILD, "--prefix", prefix)
        for release in RELEASES:
            copy = shutil.copytree(release, self.directory / release.name)
            shell("cmake -S . -B build && cmake --build build", shell=True, cwd=copy / "plugins",
                  env={**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}"})
            runs = tomllib.loads((release / "runs.toml").read_text())
            definitions = dict(vars(cmath))
            for name, formula in runs.pop("definitions").items():
                definitions[name] = eval(formula, definitions)
            for name, run in runs.items():
                with self.subTest(release=release.name, run=name):
                    output = copy / "inputs" / name
                    self.check_run(prefix / "bin/heaviside", run, output)
                    self.check_closed_forms(run, definitions, output)
                    self.check_pinned(run, release / "pinned" / name, output)

    def check_run(self, program, run, output):
        launcher = [os.environ.get("HEAVISIDE_MPIEXEC", "mpirun"), "-n", str(run["ranks"])] if "ranks" in run else []
        for extra_settings in [run["first"], []] if "first" in run else [[]]:
            command = [*launcher, program, *run["arguments"]]
            for setting in (f"Output directory={output.name}", *run.get("set", []), *extra_settings):
                command += ["--set", setting]
            done = subprocess.run(command, cwd=output.parent, capture_output=True, text=True)
            self.assertEqual(done.returncode, run.get("status", 0), done.stderr)
        for words in run.get("says", []):
            self.assertIn(words, done.stdout + done.stderr)
        for file in run.get("files", []):
            self.assertTrue((output / file).is_file(), file)

    def check_closed_forms(self, run, definitions, output):
        for place, formula, tolerance in run.get("exact", []):
            file, _, heading = place.rpartition(":")
            columns = read_columns(output / (file or "statistics.csv"))
            times_or_frequencies = numbers_in(columns, next(iter(columns)))
            expected = [eval(formula, {**definitions, "t": x, "f": x}) for x in times_or_frequencies]
            self.assert_column(numbers_in(columns, heading), expected, tolerance, f"{place} = {formula}")

    def check_pinned(self, run, pinned, output):
        for file in pinned.rglob("*.csv"):
            columns = read_columns(output / file.relative_to(pinned))
            for heading, cells in read_columns(file).items():
                place = f"{file.name}:{heading}"
                self.assertIn(heading, list(columns), place)
                if not any(cells):
                    continue
                if re.fullmatch("[a-z]+", cells[0]):
                    self.assertEqual(columns[heading], cells, place)
                else:
                    self.assert_column(numbers_in(columns, heading), list(map(float, cells)), run["pinned"], place)

    def assert_column(self, values, expected, tolerance, place):
        self.assertEqual(len(values), len(expected), place)
        allowed = tolerance * max(map(abs, expected))
        for row, (value, wanted) in enumerate(zip(values, expected)):
            self.assertLessEqual(abs(value - wanted), allowed, f"{place}: row {row} has {value}, not {wanted}")
