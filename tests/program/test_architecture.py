"""The rules of doc/architecture.md."""

import re
import unittest

from harness import PROJECT

MODULES = re.findall(r"^\| `([a-z_]+)` \|", (PROJECT / "doc/architecture.md").read_text(), re.MULTILINE)


def includes(path):
    return re.findall(r'#include (?:"|<heaviside/)([^">]+)[">]', path.read_text())


class Architecture(unittest.TestCase):
    def test_a_module_includes_only_those_above_it(self):
        paths = [(path, path.relative_to(root).parts[0]) for root in (PROJECT / "source", PROJECT / "include/heaviside")
                 for path in root.glob("*/**/*.*")]
        self.assertTrue(paths)
        for path, module in paths:
            for header in includes(path):
                self.assertLessEqual(MODULES.index(header.split("/")[0]), MODULES.index(module),
                                     f"{path} includes {header}")

    def test_public_headers_need_no_other_library(self):
        for path in PROJECT.glob("include/heaviside/*/*.h"):
            self.assertEqual(re.findall(r'#include (?!<heaviside/|<\w+>).*', path.read_text()), [], path)
