"""Runs one regression: compare.py NAME.prm RANKS [Section/Key=value]...

NAME.csv lists expected values with absolute tolerances, and the head of NAME.prm says where they come from.
NAME.refused instead lists words that the refusal must contain.
"""

import csv
import math
import sys
import tempfile
from pathlib import Path

from harness import run


def mismatches(case, result):
    refusal = case.with_suffix(".refused")
    if result.status != (2 if refusal.exists() else 0):
        yield f"exit status {result.status}: {result.errors}"
    elif refusal.exists():
        for word in refusal.read_text().split():
            if word not in result.errors.lower():
                yield f"'{word}' is missing in: {result.errors}"
    else:
        table = result.table()
        abscissa = next(iter(table.values()))
        expected = list(csv.DictReader(case.with_suffix(".csv").read_text().splitlines()))
        assert expected
        for want in expected:
            (row,) = (i for i, at in enumerate(abscissa) if math.isclose(at, float(want["at"]), rel_tol=1e-6))
            value = table[want["column"]][row]
            if float(want["tolerance"]) > 0.2 * abs(float(want["value"])) > 0:
                yield f"{want['column']} at {want['at']} has a tolerance so wide that it checks nothing"
            if not abs(value - float(want["value"])) <= float(want["tolerance"]):
                yield f"{want['column']} at {want['at']} is {value}, not {want['value']} +- {want['tolerance']}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(sys.argv[1]).resolve()
        sys.exit("\n".join(mismatches(path, run(scratch, path, *sys.argv[3:], ranks=int(sys.argv[2])))) or 0)
