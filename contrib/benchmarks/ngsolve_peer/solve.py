"""The benchmark's workloads in NGSolve. It prints the answers as JSON.

    solve.py WORKLOAD MESH.pickle DEGREE SOLVER
    solve.py solenoid PART.step DEGREE SOLVER       with Netgen's own mesh

NGSolve gets every shortcut that a case allows: its threads, static condensation, one factorisation, and no gradient
functions in the air, which leaves out the electric field there. Only the sweep needs that field, and has it.
"""

import json
import math
import pickle
import sys
from pathlib import Path
from typing import Any

import ngsolve as ng
from common import COPPER, EPSILON, NU, REGULARISATION, edge_space, form, inverse_of, potential
from ngsolve import curl, dx, grad
from steel import steel_core, team13


def transient(mesh: Any, degree: int, solver: str) -> list[float]:
    """The coil's current, by the trapezoidal rule, which is what Newmark's method is without the displacement."""
    phi, conductance = potential(mesh, degree, "coil", "feed")
    space = edge_space(mesh, degree, "coil")
    u, v = space.TnT()
    c = 2 * 200 * 150
    mass = ng.BilinearForm(COPPER * u * v * dx("coil"), symmetric=True).Assemble().mat.DeleteZeroElements(0)
    load = ng.LinearForm(-COPPER * grad(phi) * v * dx("coil")).Assemble().vec
    inverse = inverse_of(form(space, NU * (curl(u) * curl(v) + REGULARISATION * u * v) * dx
                              + c * COPPER * u * v * dx("coil")), solver)
    a, rate, known, right = (load.CreateVector() for _ in range(4))
    a[:] = rate[:] = 0
    currents = [0.]
    for step in range(1, 201):
        voltage = math.sin(2 * math.pi * step / 200)
        known.data = c * a + rate
        right.data = voltage * load + mass * known
        a.data = inverse * right
        rate.data = c * a - known
        currents.append(conductance * voltage - ng.InnerProduct(load, rate))
    return currents


def sweep(mesh: Any, degree: int, solver: str) -> list[float]:
    """The magnitude of the coil's current, from the full equations in A and V: E = -iω (A + grad V)."""
    space = edge_space(mesh, degree, "none", complex=True) * ng.H1(mesh, order=degree, dirichlet="ground|feed",
                                                                   complex=True)
    (a, p), (w, q) = space.TnT()
    omega = ng.Parameter(1)
    mass = (a + grad(p)) * (w + grad(q))
    system = ng.BilinearForm((NU * (curl(a) * curl(w) + REGULARISATION * a * w) - omega**2 * EPSILON * mass) * dx
                             + 1j * omega * COPPER * mass * dx("coil"), symmetric=True, condense=degree > 1)
    lift = ng.GridFunction(space)
    lift.components[1].Set(1, definedon=mesh.Boundaries("feed"))
    solution, image = lift.vec.CreateVector(), lift.vec.CreateVector()
    currents, inverse = [], None
    for index in range(100):
        omega.Set(2 * math.pi * 10 ** (8 * index / 99))
        system.Assemble()
        if inverse and solver == "sparsecholesky":
            inverse.Update()  # keeps the ordering
        else:
            inverse = system.mat.Inverse(space.FreeDofs(system.condense), inverse=solver)
        solution.data = lift.vec - inverse * (system.mat * lift.vec)
        image.data = system.mat * solution
        currents.append(abs(ng.InnerProduct(image, solution, conjugate=False)) / omega.Get())
    return currents


def team7(mesh: Any, degree: int, solver: str) -> list[float]:
    """|Bz| on the line A1-B1. The coil's current is the curl of a T along z, with the true round corners."""
    dx_, dy_ = (ng.IfPos(ng.Norm(offset) - 0.05, ng.Norm(offset) - 0.05, 0) for offset in (ng.x - 0.194, ng.y - 0.1))
    depth = (0.05 - ng.sqrt(dx_**2 + dy_**2)) / 0.025
    t = 2742 / 0.1 * ng.IfPos(depth, ng.IfPos(depth - 1, 1, depth), 0) * ng.IfPos((ng.z - 0.049) * (0.149 - ng.z), 1, 0)
    space = edge_space(mesh, degree, "plate", complex=True)
    u, v = space.TnT()
    load = ng.LinearForm(t * curl(v)[2] * dx).Assemble().vec
    a = ng.GridFunction(space)
    values = []
    for frequency in (50, 200):
        a.vec.data = inverse_of(form(space, NU * (curl(u) * curl(v) + 1e3 * REGULARISATION * u * v) * dx
                                     + 2j * math.pi * frequency * 3.526e7 * u * v * dx("plate")), solver) * load
        values += [abs(curl(a)(mesh(0.018 * point + 1e-7, 0.072, 0.034))[2]) for point in range(17)]
    return values


def bar(mesh: Any, degree: int, solver: str) -> list[float]:
    """The magnetic energy of the bar under direct current."""
    phi, _ = potential(mesh, degree, "bar", "top")
    space = edge_space(mesh, degree, "none")
    u, v = space.TnT()
    # Singular but consistent. NGSolve's multigrid for edges takes no hexahedra, so this is Jacobi's preconditioner.
    system = ng.BilinearForm(NU * curl(u) * curl(v) * dx, symmetric=True)
    preconditioner = ng.Preconditioner(system, solver)
    system.Assemble()
    load = ng.LinearForm(-COPPER * grad(phi) * v * dx("bar")).Assemble().vec
    a = load.CreateVector()
    a.data = ng.CGSolver(system.mat, preconditioner.mat, tol=1e-8, maxiter=5000, printrates=False) * load
    return [ng.InnerProduct(a, load) / 2]


def solenoid(mesh: Any, degree: int, solver: str) -> list[float]:
    """R and ωL of the solenoid at 10 kHz, in Nédélec's first kind on curved tetrahedra."""
    omega, copper = 2 * math.pi * 1e4, 5.8e7
    phi, conductance = potential(mesh, degree, "wire", "feed")
    walls = "wall|feed|ground" if "wall" in mesh.GetBoundaries() else ".*"
    space = ng.HCurl(mesh, order=degree, type1=True, dirichlet=walls, gradientdomains="wire", complex=True)
    u, v = space.TnT()
    load = ng.LinearForm(space)
    load += -copper * grad(phi) * v * dx("wire")
    load.Assemble()
    a = load.vec.CreateVector()
    a.data = inverse_of(form(space, NU * (curl(u) * curl(v) + 1e3 * REGULARISATION * u * v) * dx
                             + 1j * omega * copper * u * v * dx("wire")), solver) * load.vec
    impedance = 1 / (conductance * copper / COPPER - 1j * omega * ng.InnerProduct(load.vec, a, conjugate=False))
    return [impedance.real, impedance.imag]


def solenoid_mesh(part: str, degree: int) -> Any:
    """Netgen's mesh of the wire in its box of air, in m. Of five tried, it is the quickest way to R within 1 %."""
    from netgen import occ
    wire = occ.OCCGeometry(part).shape.Scale(occ.Pnt(0, 0, 0), 1e-3)
    wire.solids.name = "wire"
    for name, centre in (("feed", (0.01, -0.03, 0)), ("ground", (-0.01, -0.03, 0.014))):
        wire.faces.Nearest(occ.Pnt(*centre)).name = name
    box = occ.Box(occ.Pnt(-0.03, -0.03, -0.023), occ.Pnt(0.03, 0.03, 0.037))
    box.faces.name = "wall"
    air = box - wire
    air.solids.name = "air"
    mesh = ng.Mesh(occ.OCCGeometry(occ.Glue([wire, air])).GenerateMesh(curvaturesafety=0.7, grading=0.7))
    return mesh.Curve(degree)


def main(workload: str, mesh: str, degree: str, solver: str) -> None:
    solve = {one.__name__: one for one in (transient, sweep, team7, bar, solenoid, team13, steel_core)}[workload]
    with ng.TaskManager():
        grid = solenoid_mesh(mesh, int(degree)) if mesh.endswith(".step") else pickle.loads(Path(mesh).read_bytes())
        print(json.dumps(solve(grid, int(degree), solver)))


if __name__ == "__main__":
    main(*sys.argv[1:])
