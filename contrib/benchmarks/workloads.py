"""What is measured against Heaviside itself."""

import math
import re
import subprocess
from pathlib import Path

from measure import PROJECT, VALIDATIONS, Bench, Cost, require_agreement

REGRESSIONS = PROJECT / "tests/regression"


def cad(bench: Bench) -> None:
    """The solenoid from its STEP file, at 1 Hz, 10 kHz and 10 MHz."""
    _, table = bench.heaviside("meshing, layers and solves", VALIDATIONS / "solenoid_cad.prm")
    require_agreement("the resistance at 10 MHz", table["feed.voltage.re"][-1:], [0.0476], 0.03)


def validate(bench: Bench) -> None:
    """--validate on a wire in air of about 100,000 curved tetrahedra."""
    (bench.directory / "wire.geo").write_text("""SetFactory("OpenCASCADE");
        Cylinder(1) = {0, 0, 0, 0, 0, 10, 1}; Cylinder(2) = {0, 0, 0, 0, 0, 10, 4}; Coherence;
        Physical Volume("wire") = {1}; Physical Volume("air") = {2};
        Physical Surface("ground") = Surface In BoundingBox{-2, -2, -1, 2, 2, 1};
        Physical Surface("feed") = Surface In BoundingBox{-2, -2, 9, 2, 2, 11};
        Mesh.MeshSizeMax = 0.286; Mesh.ElementOrder = 2;
        """)
    subprocess.run(["gmsh", "-3", "wire.geo"], cwd=bench.directory, check=True, capture_output=True)
    cost = bench.measure("--validate", [PROJECT / "build/heaviside", "--validate", VALIDATIONS / "solenoid_mesh.prm",
                                        "--set", "Mesh/File name=wire.msh"])
    print("   ", *re.findall(r"\d+ cells", cost.printed))


def heating(bench: Bench) -> None:
    """The heated coil, beside the same run with a constant conductivity."""
    case = REGRESSIONS / "planar_coil_heating.prm"
    constant, _ = bench.heaviside("constant conductivity", case, ["Heat/Model=none", "Model reduction/Mode=off"])
    _, table = bench.heaviside("heated", case, [], constant)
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
    def run(refinements: int, ranks: int, *peers: Cost) -> Cost:
        cost, table = bench.heaviside(f"{refinements} refinements, {ranks} rank(s) of one thread",
                                      Path(__file__).parent / "bar.prm", [f"Mesh/Global refinements={refinements}"],
                                      *peers, launcher=["env", "OMP_NUM_THREADS=1", "mpirun", "-n", str(ranks)])
        print(f"    {table['unknowns'][-1]:.0f} unknowns, {table['linear_iterations'][-1]:.0f} iterations")
        require_agreement("the current", table["feed.current"][-1:], [2e5], 1e-8)
        return cost

    small = run(2, 1)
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
