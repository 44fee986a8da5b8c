"""Turns a Gmsh mesh in mm into one for NGSolve, so that the benchmark does not time a reader written in Python.

    convert_mesh.py MESH.msh MESH.pickle
"""

import pickle
import subprocess
import sys
from pathlib import Path

import ngsolve
from netgen.read_gmsh import ReadGmsh


def main(source: str, target: str) -> None:
    old_format = str(Path(target).with_suffix(".msh"))
    subprocess.run(["gmsh", source, "-0", "-format", "msh22", "-string", "Mesh.ScalingFactor=1e-3;", "-o", old_format],
                   check=True, capture_output=True)
    Path(target).write_bytes(pickle.dumps(ngsolve.Mesh(ReadGmsh(old_format))))


if __name__ == "__main__":
    main(*sys.argv[1:])
