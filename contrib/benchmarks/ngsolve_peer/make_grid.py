"""Writes the mesh that Heaviside's `boxes` makes of an input, for NGSolve. This is not timed.

    make_grid.py INPUT.prm PARTS MESH.pickle       each cell is split into PARTS along each axis
"""

import math
import pickle
import re
import sys
from pathlib import Path
from typing import Any

import ngsolve
import numpy
from netgen import meshing


def numbers(text: str) -> list[float]:
    return [float(word) for word in re.findall(r"-?[\d.]+", text)]


def groups(text: str, kind: str) -> dict[str, Any]:
    sections = "".join(re.findall(rf"^  subsection {kind}$(.*?)^  end", text, re.DOTALL | re.MULTILINE))
    return {name: numpy.reshape(numbers(boxes), (-1, 2, 3))
            for name, boxes in re.findall(r"subsection (.*)\n\s*set Boxes *=(.*)", sections)}


def planes_along(axis: int, text: str, boxes: Any, parts: int) -> Any:
    largest = numbers(re.findall(r"Largest cell *=(.*)", text)[0])[0]
    more = numbers("".join(re.findall("XYZ"[axis] + r" planes *=(.*)", text)))
    faces = numpy.unique([*boxes[:, :, axis].flat, *more])
    return numpy.unique(numpy.concatenate([numpy.linspace(a, b, parts * math.ceil((b - a) / largest - 1e-9) + 1)
                                           for a, b in zip(faces, faces[1:])]))


def owners(centres: Any, named: dict[str, Any]) -> Any:
    """The last group that holds each point, counted from 1."""
    result = numpy.zeros(len(centres), int)
    for number, boxes in enumerate(named.values(), 1):
        for lower, upper in boxes:
            result[((centres >= lower - 1e-9) & (centres <= upper + 1e-9)).all(axis=1)] = number
    return result


def main(source: str, parts: str, target: str) -> None:
    text = re.sub(r"(?m)^include (.*)", lambda line: (Path(source).parent / line[1]).read_text(),
                  Path(source).read_text())
    text = re.sub(r"\\\n", "", text)
    regions, boundaries = groups(text, "Regions"), groups(text, "Boundaries")
    boxes = numpy.concatenate([*regions.values(), *boundaries.values()])
    axes = [planes_along(axis, text, boxes, int(parts)) for axis in range(3)]
    points = numpy.stack(numpy.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 3)
    nodes = numpy.arange(len(points), dtype=numpy.int32).reshape([len(axis) for axis in axes])

    def squares(layers: Any) -> Any:
        corners = [layers[:-1, :-1], layers[1:, :-1], layers[1:, 1:], layers[:-1, 1:]]
        return numpy.stack(corners, axis=-1).reshape(-1, 4)

    cells = numpy.hstack([squares(nodes[:, :, :-1]), squares(nodes[:, :, 1:])])
    faces = numpy.vstack([squares(nodes.take(end, axis)) for axis in range(3) for end in (0, -1)])
    mesh = meshing.Mesh(dim=3)
    mesh.AddPoints(1e-3 * points)
    for dimension, elements, named, names in ((3, cells, regions, enumerate(regions, 1)),
                                              (2, faces, boundaries, enumerate(["wall", *boundaries]))):
        owner = owners(points[elements].mean(axis=1), named)
        for number, name in names:
            if (owner == number).any():
                mesh.AddElements(dimension, mesh.AddRegion(name, dimension), elements[owner == number].copy(), base=0)
    Path(target).write_bytes(pickle.dumps(ngsolve.Mesh(mesh)))


if __name__ == "__main__":
    main(*sys.argv[1:])
