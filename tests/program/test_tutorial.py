"""Runs the commands of the tutorial, and checks its figures against closed forms."""

import math
import os
import re
import shutil
import subprocess

from harness import EXAMPLES, PROGRAM, PROJECT, ProgramTest, read_table


class Tutorial(ProgramTest):
    def test_every_command(self):
        shutil.copytree(EXAMPLES / "tutorial", self.directory, dirs_exist_ok=True)
        commands = "".join(re.findall(r"```sh\n(.*?)```", (PROJECT / "doc/tutorial.md").read_text(), re.DOTALL))
        path = f"{PROGRAM.parent}:{PROJECT}/contrib/plot:{os.environ['PATH']}"
        done = subprocess.run(["bash", "-ec", commands], cwd=self.directory, capture_output=True, text=True,
                              env={**os.environ, "PATH": path})
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("warning", done.stderr)

        # R / R_dc is 1 + x^4 / 48 for a small x, the radius over the skin depth, and x / 2 + 1 / 4 + 3 / (32 x) for a
        # large one.
        resistance = 0.004 / (5.8e7 * math.pi * 1e-6)
        x = math.sqrt(math.pi * 1e5 * 4e-7 * math.pi * 5.8e7 * 1e-6)
        table = read_table(self.directory / "output/impedance.csv")
        self.assert_close(table["R(feed;feed)"][0], resistance, 2e-3)
        self.assert_close(table["L(feed;feed)"][0], 2e-7 * 0.004 * (math.log(3) + 0.25), 5e-3)
        self.assert_close(table["R(feed;feed)"][-1], resistance * (x / 2 + 1 / 4 + 3 / (32 * x)), 5e-3)
        for name in ("faces.vtu", "output/figures/impedance.png", "output/figures/fields.png"):
            self.assertTrue((self.directory / name).exists(), name)
