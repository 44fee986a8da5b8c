"""The manual is up to date."""

import re
import shutil
import subprocess

from harness import EXAMPLES, PROGRAM, PROJECT, ProgramTest

PAGES = sorted((PROJECT / "doc").glob("*.md"))
FRONT_PAGES = sorted(PROJECT.glob("*.md"))


def anchors(page):
    """The names by which links reach the page's headings."""
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)]


def inputs(page):
    """The page's blocks fenced as `prm`, each with the file of parameter_files/ that its fence names, if any."""
    return re.findall(r"^```prm ?(.*?)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


class Manual(ProgramTest):
    def write_first_case(self):
        ((_, text),) = inputs(PROJECT / "doc/input.md")
        return self.write(text, "bar.prm")

    def test_the_parameter_reference_is_not_stale(self):
        generated = subprocess.run([PROGRAM, "--parameter-reference"], capture_output=True, text=True, check=True)
        self.assertEqual(generated.stdout, (PROJECT / "doc/parameters.md").read_text(),
                         "run: build/heaviside --parameter-reference > doc/parameters.md")

    def test_links_and_paths_exist(self):
        for page in FRONT_PAGES + PAGES:
            text = page.read_text()
            for target, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]+))?\)", text):
                with self.subTest(page=page.name, target=target):
                    linked = page.parent / (target or page.name)
                    self.assertTrue(linked.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(linked))
            for path in re.findall(r"`((?:source|plugins|include|contrib|tests|parameter_files)/[\w./-]*)`", text):
                self.assertTrue((PROJECT / path).exists(), f"{page.name}: {path}")

    def test_the_readme_lists_every_page(self):
        for page in PAGES:
            self.assertIn(f"](doc/{page.name}) |", (PROJECT / "README.md").read_text())

    def test_the_first_case_obeys_ohms_law(self):
        (current,) = self.solve(self.write_first_case()).table()["feed.current"]
        self.assert_close(current, 1e-3 * 5.8e7 * 1e-4 / 0.03, 1e-9)
        self.assertIn(f"{current:.1f} A", (PROJECT / "doc/input.md").read_text())

    def test_every_input_is_valid(self):
        """Each is read after the file that its fence names, or else after the first case."""
        shutil.copytree(EXAMPLES, self.directory, dirs_exist_ok=True)
        first_case = self.write_first_case()
        self.write("Time (us),CH1 (V),CH2 (mV)\n-4,0,0\n0,1,2\n4,0,1\n", "scope.csv")
        blocks = [(page.name, *block) for page in PAGES for block in inputs(page)]
        self.assertGreater(len(blocks), 20)
        for page, example, text in blocks:
            with self.subTest(page=page, text=text):
                block = self.write(text, "block.prm")
                self.solve(self.write(f"include {example or first_case}\ninclude {block}\n"), options=["--validate"])
