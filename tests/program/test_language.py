"""What deal.II accepts, and where Heaviside's language differs from it."""

import json
import re

from harness import BAR, ProgramTest


def tree_of(text):
    """The subsections of a .prm text as nested dictionaries."""
    sections = [{}]
    for keyword, _, rest in (line.strip().partition(" ") for line in text.splitlines()):
        if keyword == "subsection":
            sections.append(sections[-1].setdefault(rest, {}))
        elif keyword == "end":
            sections.pop()
        else:
            key, value = rest.split("=")
            sections[-1][key.strip()] = value.strip()
    return sections[0]


def long_form(tree):
    """As deal.II's ParameterHandler prints it."""
    return {re.sub("[^A-Za-z0-9]", lambda letter: f"_{ord(letter[0]):x}", name):
            long_form(child) if isinstance(child, dict) else {"value": child, "default_value": "0", "pattern": "0"}
            for name, child in tree.items()}


def elements(tree):
    return "".join(f"<{name}>{elements(child) if isinstance(child, dict) else child}</{name}>\n"
                   for name, child in tree.items())


class Language(ProgramTest):
    def test_json_and_xml_give_the_same_result(self):
        text = BAR.replace("copper", "steel_1010").replace("feed", "feed_1")
        expected = self.solve(self.write(text)).table()
        tree = tree_of(text)
        xml = f'<?xml version="1.0"?>\n<ParameterHandler><!-- note -->{elements(long_form(tree))}</ParameterHandler>'
        for name, contents in (("short.json", json.dumps(tree).replace('"6e7"', "6e7")),
                               ("long.json", json.dumps(long_form(tree))), ("long.xml", xml),
                               ("outer.prm", "include long.xml")):
            self.assertEqual(self.solve(self.write(contents, name)).table(), expected, name)

    def test_faulty_json_and_xml(self):
        for contents, words in (('{"Mesh":\n{"Model" "file"}}', "case:2: this is not valid JSON"),
                                ('{"Analysis": {"Frequencies": [1, 2]}}', "'Analysis/Frequencies' is a JSON array"),
                                ("<Mesh/>", "<ParameterHandler>"), ("<a>" * 100000, "limit of 10000")):
            self.refuse(self.write(contents, "case"), saying=[words], options=["--validate"])

    def test_a_comment_does_not_swallow_the_next_line(self):
        result = self.solve(self.write(BAR.replace("set Voltage = 1", "# was: 3 + \\\nset Voltage = 7")))
        self.assertEqual(result.table()["feed.voltage"], [7])
        self.assertIn("case.prm:40: this line counts", result.errors)
        self.assertEqual(self.solve(self.write("# set A = 3 + \\\n# 4\n" + BAR)).errors, "")

    def test_a_list_may_end_with_its_separator(self):
        result = self.solve(self.write(BAR), "Analysis/Model=harmonic", "Analysis/Frequencies=1, 2,",
                            "Materials/air/Regions=air,")
        self.assertEqual(result.table()["frequency"], [1, 2])

    def test_an_include_is_sought_beside_its_file_and_then_in_the_working_directory(self):
        (self.directory / "cases").mkdir()
        self.write(BAR, "bar.prm")
        case = self.write("include bar.prm\n", "cases/outer.prm")
        self.assertEqual(self.solve(case).table()["feed.voltage"], [1])
        self.write(BAR.replace("Voltage = 1", "Voltage = 2"), "cases/bar.prm")
        self.assertEqual(self.solve(case).table()["feed.voltage"], [2])

    def test_a_condition_that_deal_ii_would_round_to_false_is_warned_of(self):
        for condition, is_doubtful in (("0.3", True), ("t + 0.3", True), ("0.6", False), ("t < 1", False)):
            result = self.solve(self.write(BAR), f"Terminals/feed/Voltage=if({condition}, 1, 2)")
            self.assertEqual(result.table()["feed.voltage"], [1])
            self.assertEqual("as false in deal.II" in result.errors, is_doubtful, condition)
