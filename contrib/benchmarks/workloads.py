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


def iterations(bench: Bench) -> None:
    """The most iterations that a solve takes on the coil, by mesh and time step."""
    for degree, n_meshes in ((1, 4), (2, 3)):
        for step in (1e-9, 1e-4, 1e10):
            counts = [bench.heaviside("", REGRESSIONS / "planar_coil_slow.prm", [
                "Linear solver/Model=iterative", f"Mesh/Degree={degree}", f"Mesh/Global refinements={refinements}",
                f"Analysis/Time step={step}", f"Analysis/End time={step}", f"Terminals/feed/Voltage=t/{step}",
            ])[1]["linear_iterations"][-1] for refinements in range(n_meshes)]
            print(f"  degree {degree}, time step {step:g} s:", *(f"{count:.0f}" for count in counts), flush=True)


def scaling(bench: Bench) -> None:
    """Both steps of a static run with the iterative solver, by size and by the number of ranks."""
    def run(refinements: int, ranks: int, peer: Cost | None) -> Cost:
        cost, table = bench.heaviside(f"{refinements} refinements, {ranks} rank(s) of one thread",
                                      Path(__file__).parent / "bar.prm", [f"Mesh/Global refinements={refinements}"],
                                      peer, ["env", "OMP_NUM_THREADS=1", "mpirun", "-n", str(ranks)])
        print(f"    {table['unknowns'][-1]:.0f} unknowns, {table['linear_iterations'][-1]:.0f} iterations")
        require_agreement("the current", table["feed.current"][-1:], [2e5], 1e-8)
        return cost

    small = run(2, 1, None)
    run(2, 2, small)
    run(3, 1, small)


def adaptivity(bench: Bench) -> None:
    """The round wire's resistance at 10 MHz and degree 2, on uniform and on adapted meshes."""
    # R / R_dc = x / 2 + 1 / 4 + 3 / (32 x) + ..., with x the radius over the skin depth.
    x = 0.002 * math.sqrt(math.pi * 1e7 * 4e-7 * math.pi * 5.8e7)
    exact = 0.01 / (5.8e7 * math.pi * 4e-6) * (x / 2 + 1 / 4 + 3 / (32 * x))
    for label, settings in (("refined twice", ["Mesh/Global refinements=2"]),
                            ("flux recovery", ["Mesh refinement/Model=flux recovery",
                                               "Mesh refinement/Tolerance=7e-3"])):
        _, table = bench.heaviside(label, REGRESSIONS / "round_wire.prm",
                                   ["Mesh/Degree=2", "Analysis/Frequencies=1e7", *settings])
        resistance = (1 / complex(table["feed.current.re"][0], table["feed.current.im"][0])).real
        print(f"    {table['unknowns'][0]:.0f} unknowns, error {100 * (resistance / exact - 1):.2f} %", flush=True)
