"""What is measured."""

import math
import shutil
import subprocess
from pathlib import Path

from measure import PROJECT, Bench, Cost, require_agreement

REGRESSIONS = PROJECT / "tests/regression"
PAPER_INTEGRATORS = ["Electric integrator/Model=trapezoidal", "Magnetic integrator/Model=newmark"]
REFINED_TWICE = ["Mesh/Degree=1", "Mesh/Global refinements=2"]


def getdp_transient(bench: Bench) -> tuple[Cost, list[float]]:
    """GetDP's cost, and its current from the second step to the last but one."""
    shutil.copy(Path(__file__).parent / "getdp/coil_transient.pro", bench.directory)
    (bench.directory / "refine.geo").write_text(
        f'Merge "{REGRESSIONS}/meshes/planar_coil.msh"; RefineMesh; RefineMesh;\n'
        'Mesh.ScalingFactor = 1e-3; Mesh.MshFileVersion = 2.2; Save "coil.msh";\n')
    subprocess.run(["gmsh", "refine.geo", "-"], cwd=bench.directory, check=True, capture_output=True)
    # Of PETSc's direct solvers, MUMPS's symmetric factorisation is the fastest here.
    cost = bench.measure("GetDP, degree 1, refined twice", [
        "getdp", "coil_transient.pro", "-msh", "coil.msh", "-solve", "transient", "-v", "1",
        "-pc_type", "cholesky", "-pc_factor_mat_solver_type", "mumps"])
    conductance = float((bench.directory / "conductance.txt").read_text().split()[-1])
    rows = [[float(word) for word in line.split()] for line in (bench.directory / "linkage.txt").open()][-200:]
    return cost, [conductance * math.sin(2 * math.pi * 150 * now[0]) + (after[1] - before[1]) / (after[0] - before[0])
                  for before, now, after in zip(rows, rows[1:], rows[2:])]


def transient(bench: Bench) -> None:
    """200 steps of the planar coil, beside GetDP."""
    peer, current = getdp_transient(bench)
    case = REGRESSIONS / "planar_coil_transient.prm"
    # The tolerances hold the different starts, and at degree 2 the error of GetDP's mesh as well.
    for label, settings, tolerance in (("degree 1, refined twice", REFINED_TWICE, 1e-3),
                                       ("degree 2", ["Mesh/Degree=2"], 5e-3)):
        _, table = bench.heaviside(f"Heaviside, {label}", case, [*settings, *PAPER_INTEGRATORS], peer)
        require_agreement("the current", table["feed.current"][2:-1], current, tolerance)


def heating(bench: Bench) -> None:
    """The heated coil, beside the same run with a constant conductivity."""
    case = REGRESSIONS / "planar_coil_heating.prm"
    constant, _ = bench.heaviside("constant conductivity", case, ["Heat/Model=none"])
    _, table = bench.heaviside("heated", case, peer=constant)
    require_agreement("the last temperature", table["copper.temperature"][-1:], [908.18], 3e-3)
