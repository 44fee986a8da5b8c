"""The manual is up to date."""

import re
import subprocess

from harness import PROGRAM, PROJECT, ProgramTest


class Manual(ProgramTest):
    def test_the_parameter_reference_is_not_stale(self):
        generated = subprocess.run([PROGRAM, "--parameter-reference"], capture_output=True, text=True, check=True)
        self.assertEqual(generated.stdout, (PROJECT / "doc/parameters.md").read_text(),
                         "run: build/heaviside --parameter-reference > doc/parameters.md")

    def test_links_and_paths_exist(self):
        for page in [PROJECT / "README.md", *(PROJECT / "doc").glob("*.md")]:
            text = page.read_text()
            for target in re.findall(r"\]\(([^):#]+)[)#]", text):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
            for path in re.findall(r"`((?:source|plugins|include|contrib|tests|parameter_files)/[\w./-]*)`", text):
                self.assertTrue((PROJECT / path).exists(), f"{page.name}: {path}")
