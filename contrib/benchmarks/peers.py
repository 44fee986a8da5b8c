"""The workloads that run beside GetDP and NGSolve."""

import json
import math
import re
import shutil
import subprocess
from pathlib import Path
from typing import Sequence

from measure import PROJECT, VALIDATIONS, Bench, Cost, read_table, require_agreement

HERE = Path(__file__).parent
EXAMPLES = PROJECT / "parameter_files"
COIL = PROJECT / "tests/regression/planar_coil_transient.prm"
PYTHON = PROJECT / "build/ngsolve/bin/python"
PAPER_INTEGRATORS = ["Electric integrator/Model=trapezoidal", "Magnetic integrator/Model=newmark"]
REFINED_TWICE = ["Mesh/Degree=1", "Mesh/Global refinements=2"]
DEGREE_2 = ["Mesh/Degree=2"]
IN_FULL = "Model reduction/Mode=off"
# Heaviside damps its first steps, and the peers do not. That difference, 2e-3 of the peak, has died away by this step.
SETTLED = 100


def getdp_transient(bench: Bench) -> tuple[Cost, list[float]]:
    """GetDP's cost, and its current from the second step to the last but one."""
    shutil.copy(HERE / "getdp/coil_transient.pro", bench.directory)
    (bench.directory / "refine.geo").write_text(
        f'Merge "{COIL.parent}/meshes/planar_coil.msh"; RefineMesh; RefineMesh;\n'
        'Mesh.ScalingFactor = 1e-3; Mesh.MshFileVersion = 2.2; Save "coil.msh";\n')
    subprocess.run(["gmsh", "refine.geo", "-"], cwd=bench.directory, check=True, capture_output=True)
    # Of PETSc's direct solvers, MUMPS's symmetric factorisation is the fastest here.
    cost = bench.measure("GetDP", [
        "getdp", "coil_transient.pro", "-msh", "coil.msh", "-solve", "transient", "-v", "1",
        "-pc_type", "cholesky", "-pc_factor_mat_solver_type", "mumps"])
    conductance = float((bench.directory / "conductance.txt").read_text().split()[-1])
    rows = [[float(word) for word in line.split()] for line in (bench.directory / "linkage.txt").open()][-200:]
    return cost, [conductance * math.sin(2 * math.pi * 150 * now[0]) + (after[1] - before[1]) / (after[0] - before[0])
                  for before, now, after in zip(rows, rows[1:], rows[2:])]


def ngsolve(bench: Bench, workload: str, mesh: Path, parts: int, degree: int, solver: str) -> tuple[Cost, list[float]]:
    """On a STEP file, a Gmsh mesh, or the boxes of a .prm file with each cell cut into `parts` along each side."""
    if not PYTHON.exists():
        subprocess.run(["/usr/bin/python3", "-m", "venv", PYTHON.parents[1]], check=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "ngsolve", "scipy"], check=True)
    scripts = HERE / "ngsolve_peer"
    making = ["convert_mesh.py", str(mesh)] if mesh.suffix == ".msh" else ["make_grid.py", str(mesh), str(parts)]
    if mesh.suffix != ".step":
        mesh = bench.directory / "mesh.pickle"
        subprocess.run([PYTHON, scripts / making[0], *making[1:], mesh], check=True)
    cost = bench.measure("NGSolve", [PYTHON, scripts / "solve.py", workload, mesh, str(degree), solver])
    return cost, json.loads(cost.printed.splitlines()[-1])


def magnitudes(table: dict[str, list[float]], name: str) -> list[float]:
    return list(map(math.hypot, table[name + ".re"], table[name + ".im"]))


def require_each(what: str, values: Sequence[complex], references: Sequence[complex], tolerance: float) -> None:
    """Each against its own size."""
    require_agreement(what, [1 + abs(a / b - 1) for a, b in zip(values, references, strict=True)],
                      [1] * len(values), tolerance)


def inductance(bench: Bench, settings: Sequence[str]) -> float:
    _, table = bench.heaviside("", COIL, [*settings, "Analysis/Model=static", "Terminals/feed/Voltage=1"])
    return 2 * table["magnetic_energy"][0] / table["feed.current"][0] ** 2


def transient(bench: Bench) -> None:
    """200 steps of the planar coil at degree 1, refined twice; and at degree 2, unrefined."""
    getdp, getdp_current = getdp_transient(bench)
    peer, current = ngsolve(bench, "transient", EXAMPLES / "meshes/planar_coil.prm", 4, 1, "sparsecholesky")
    # At degree 2 the tolerances hold the error of the peers' mesh.
    for label, settings, overall, settled in (
            ("step by step", [*REFINED_TWICE, *PAPER_INTEGRATORS, IN_FULL], 1e-3, 1e-4),
            ("default settings", REFINED_TWICE, 1e-3, 1e-4), ("degree 2", DEGREE_2, 5e-3, 5e-3)):
        cost, table = bench.heaviside(f"Heaviside, {label}", COIL, settings, getdp, peer)
        ours = table["feed.current"]
        require_agreement("GetDP's current", ours[2:-1], getdp_current, overall)
        require_agreement("GetDP's settled current", ours[SETTLED:-1], getdp_current[SETTLED - 2:], settled)
        require_agreement("NGSolve's settled current", ours[SETTLED:], current[SETTLED:], settled)
        if IN_FULL in settings:
            (seconds,) = re.findall(r"factorisations in (\S+) s.* solves in (\S+) s, (\S+) s of it", cost.printed)
            factors, solves, checks = map(float, seconds)
            print(f"    {100 * (factors + solves - checks) / cost.last_seconds:.0f} % of the time is in the factors, "
                  f"and {100 * checks / cost.last_seconds:.0f} % in checking the solves")
    finest = inductance(bench, ["Mesh/Degree=3", "Mesh/Global refinements=1"])
    for label, settings in (("GetDP's mesh", REFINED_TWICE), ("degree 2", DEGREE_2)):
        print(f"    the inductance on {label} errs by {100 * (inductance(bench, settings) / finest - 1):.2f} %")


def degree3(bench: Bench) -> None:
    """The same at degree 3, unrefined."""
    peer, current = ngsolve(bench, "transient", EXAMPLES / "meshes/planar_coil.prm", 1, 3, "sparsecholesky")
    for label, mode in (("Heaviside", "Model reduction/Mode=automatic"), ("Heaviside, step by step", IN_FULL)):
        _, table = bench.heaviside(label, COIL, ["Mesh/Degree=3", mode], peer)
        require_agreement("the settled current", table["feed.current"][SETTLED:], current[SETTLED:], 1e-4)


def sweep(bench: Bench) -> None:
    """The coil at 100 frequencies from 1 Hz to 100 MHz, at degree 2."""
    harmonic = ["Analysis/Model=harmonic", "Terminals/feed/Voltage=1"]
    band = [*harmonic, "Analysis/Start frequency=1", "Analysis/End frequency=1e8", "Analysis/Number of frequencies=100"]
    peer, currents = ngsolve(bench, "sweep", EXAMPLES / "meshes/planar_coil.prm", 1, 2, "sparsecholesky")
    single, _ = bench.heaviside("Heaviside, one frequency", COIL, [*harmonic, "Analysis/Frequencies=1e4"])
    _, full = bench.heaviside("Heaviside, each in full", COIL, [*band, IN_FULL], peer)
    cost, table = bench.heaviside("Heaviside", COIL, band, peer)
    print(f"    it takes as long as {cost.seconds / single.seconds:.1f} single frequencies")
    require_each("NGSolve's current", magnitudes(table, "feed.current"), currents, 1e-4)
    phasors = [list(map(complex, one["feed.current.re"], one["feed.current.im"])) for one in (table, full)]
    require_each("the full solves' current", phasors[0], phasors[1], 1e-5)
    require_each("the full solves' loss", table["copper.loss"], full["copper.loss"], 1e-5)


def team7(bench: Bench) -> None:
    """TEAM problem 7 at 50 and 200 Hz, at degree 3."""
    peer, values = ngsolve(bench, "team7", EXAMPLES / "team7.prm", 1, 3, "bddc")
    bench.heaviside("Heaviside", EXAMPLES / "team7.prm", ["Postprocess/A1-B1/Points=17"], peer)
    # NGSolve's coil has round corners within the cells, and Heaviside's has steps.
    require_agreement("Bz", magnitudes(read_table(bench.directory / "output/lines/A1-B1.csv"), "Bz"), values, 0.03)


def solenoid_at(bench: Bench, degree: int) -> None:
    peer, values = ngsolve(bench, "solenoid", VALIDATIONS / "solenoid.msh", 1, degree, "bddc")
    _, table = bench.heaviside("Heaviside", VALIDATIONS / "solenoid_mesh.prm",
                               ["Analysis/Frequencies=1e4", f"Mesh/Degree={degree}"], peer)
    require_each("the impedance", table["feed.voltage.re"] + table["feed.voltage.im"], values, 3e-3)


def solenoid(bench: Bench) -> None:
    """A solenoid on 16,161 curved tetrahedra at 10 kHz, at degree 2."""
    solenoid_at(bench, 2)


def solenoid4(bench: Bench) -> None:
    """The same at degree 4."""
    solenoid_at(bench, 4)


def step(bench: Bench) -> None:
    """The solenoid from its STEP file to 1 % in R at 10 kHz, each program with its own mesher."""
    resistance = 1.8955e-3  # from the workload solenoid4, in both programs
    peer, values = ngsolve(bench, "solenoid", VALIDATIONS / "solenoid.step", 1, 3, "bddc")
    require_agreement("its resistance", values[:1], [resistance], 0.01)
    _, table = bench.heaviside("Heaviside", VALIDATIONS / "solenoid_cad.prm",
                               ["Analysis/Frequencies=1e4", "Mesh refinement/Model=none"], peer)
    require_agreement("its resistance", table["feed.voltage.re"], [resistance], 0.01)


def team13(bench: Bench) -> None:
    """TEAM problem 13: static, with saturating steel, at degree 2."""
    peer, values = ngsolve(bench, "team13", EXAMPLES / "team13.prm", 1, 2, "sparsecholesky")
    _, table = bench.heaviside("Heaviside", EXAMPLES / "team13.prm", [], peer)
    # NGSolve's coil has round corners within the cells, and Heaviside's has steps.
    require_agreement("B in the middle plate", [abs(table["section 1.flux"][0] / table["section 1.area"][0])], values,
                      0.03)


def steel_core(bench: Bench) -> None:
    """100 steps of a coil on a voltage, on a core of solid steel that saturates, at degree 2."""
    peer, current = ngsolve(bench, "steel_core", HERE / "steel_core.prm", 1, 2, "sparsecholesky")
    _, table = bench.heaviside("Heaviside", HERE / "steel_core.prm", [], peer)
    # The programs start differently, and lead the current round the coil's corners differently.
    require_agreement("the current", table["coil.current"], current, 0.02)


def bar(bench: Bench) -> None:
    """A static bar in air with two million unknowns, at degree 1."""
    case = bench.directory / "bar.prm"
    case.write_text((HERE / "bar.prm").read_text().replace("30", "27.5").replace("cell = 2", "cell = 2.5"))
    peer, energy = ngsolve(bench, "bar", case, 8, 1, "local")
    for label, launcher in (("Heaviside", ""), ("Heaviside, two ranks; the memory of one", "mpirun -n 2")):
        _, table = bench.heaviside(label, case, ["Mesh/Global refinements=3"], peer, launcher=launcher.split())
        require_agreement("the energy", table["magnetic_energy"], energy, 1e-5)
