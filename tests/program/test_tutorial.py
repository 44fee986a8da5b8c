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

        resistance = 0.004 / (5.8e7 * math.pi * 1e-6)
        table = read_table(self.directory / "output/statistics.csv")
        self.assert_close(table["feed.voltage.re"][0], resistance, 2e-3)
        self.assert_close(table["feed.voltage.im"][0], 2 * math.pi * 100 * 2e-7 * 0.004 * (math.log(3) + 0.25), 5e-3)
        # R / R_dc = 1 + x^4 / 48 - x^8 / 2880 + ..., with x the radius over the skin depth.
        x4 = (math.pi * 1e4 * 4e-7 * math.pi * 5.8e7 * 1e-6) ** 2
        self.assert_close(table["feed.voltage.re"][-1], resistance * (1 + x4 / 48 - x4**2 / 2880), 5e-3)
        self.assert_close(read_table(self.directory / "switched/statistics.csv")["feed.current"][-1], 45.6, 3e-3)
        for directory in ("output", "switched"):
            self.assertGreaterEqual(len(list((self.directory / directory / "figures").glob("*.png"))), 2)
