"""The C++ examples in the comments of the public headers, and in doc/plugins.md, compile."""

import os
import re
import subprocess
import unittest

from harness import PROJECT

HEADERS = sorted(PROJECT.glob("include/heaviside/*/*.h"))


def examples():
    """Yields the file, the first line and the code of each example."""
    sources = [(header, r"^ */// \\code\n(.*?)^ */// \\endcode$") for header in HEADERS]
    for path, pattern in [*sources, (PROJECT / "doc/plugins.md", r"^```cpp\n(.*?)^```$")]:
        text = path.read_text(encoding="utf-8")
        for match in re.finditer(pattern, text, re.MULTILINE | re.DOTALL):
            yield path, text.count("\n", 0, match.start(1)) + 1, re.sub(r"(?m)^ *///", "", match[1])


class HeaderExamples(unittest.TestCase):
    def test_they_compile(self):
        """All in one file, since the headers take most of the time. Each example has a namespace of its own."""
        include = re.compile(r"#include <.*>")
        includes = [f'#include "{header}"' for header in HEADERS]
        bodies = ["using namespace heaviside;"]
        for path, line, code in examples():
            includes += include.findall(code)
            bodies.append(f'namespace example_{len(bodies)} {{\n#line {line} "{path}"\n{include.sub("", code)}}}')
        command = [os.environ.get("CXX", "g++"), "-std=c++17", "-fsyntax-only", "-Wall", "-Wextra", "-Wpedantic",
                   "-Wno-missing-field-initializers", "-Werror", f"-I{PROJECT / 'include'}", "-x", "c++", "-"]
        done = subprocess.run(command, input="\n".join(includes + bodies), capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_none_is_missed(self):
        for header in HEADERS:
            self.assertEqual(len(re.findall(r"[\\@]code", header.read_text(encoding="utf-8"))),
                             sum(path == header for path, _, _ in examples()), header)

    def test_each_family_shows_a_whole_plugin(self):
        families = [(header, name) for header in HEADERS
                    for name in re.findall(r"(?m)^class (\w+) : public Plugin$", header.read_text(encoding="utf-8"))]
        self.assertTrue(families)
        for header, name in families:
            self.assertTrue(any(path == header and f"HEAVISIDE_REGISTER({name}, " in code
                                for path, _, code in examples()), f"{header} has no example of a {name}")
