"""Reads Heaviside's CSV files."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy


@dataclass
class Column:
    unit: str
    cells: list[str]

    @property
    def values(self) -> Any:
        """A blank cell is a solve that failed."""
        return numpy.array([float(cell or "nan") for cell in self.cells])


Table = dict[str, Column]


def read_table(path: Path) -> Table:
    with path.open(newline="", encoding="utf-8") as file:
        rows = [row for row in csv.reader(file) if row]
    if len(rows) < 2 or any(len(row) != len(rows[0]) for row in rows):
        raise ValueError(f"{path} is not a whole table")
    table = {}
    for heading, *cells in zip(*rows):
        match = re.fullmatch(r"(.*) \[([^\[]*)\]", heading)
        table[match[1] if match else heading] = Column(match[2] if match else "", cells)
    return table
