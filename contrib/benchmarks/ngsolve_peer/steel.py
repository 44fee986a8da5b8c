"""NGSolve's workloads with saturating steel."""

import math
from pathlib import Path
from typing import Any

import ngsolve as ng
from common import NU, REGULARISATION, edge_space, form
from ngsolve import curl, dx

CURVE = Path(__file__).resolve().parents[3] / "parameter_files/materials/team13_steel.csv"
# As Heaviside's default for Newton's method, in the energy norm.
TOLERANCE = 1e-7


class Saturating:
    """Newton's method for  curl H(curl a) + c σ (a - known) = load,  with a search along each update.

    A coil on a voltage adds  linkage (linkage · a) factor  on the left, which Sherman and Morrison's formula takes in.
    """

    def __init__(self, mesh: Any, degree: int, solver: str, conductivity: float = 0) -> None:
        self.space = edge_space(mesh, degree, "steel" if conductivity else "none", "wall")
        self.a, self.known, self.c = ng.GridFunction(self.space), ng.GridFunction(self.space), ng.Parameter(0)
        self.solver, self.factors = solver, None
        points = [[float(word) for word in line.split(",")] for line in CURVE.read_text().splitlines()[2:]]
        flux_densities, strengths = zip(*points, (points[-1][0] + 100, points[-1][1] + 100 * NU))
        curve = ng.BSpline(2, [0, *flux_densities], list(strengths))

        u, v = self.space.TnT()
        b = curl(self.a)
        size = ng.sqrt(b * b + 1e-18)
        secant = curve(size) / size
        along = (curve.Differentiate()(size) - secant) / (size * size)
        steel, air = dx("steel"), dx("air|window|coil")
        regular = 1e3 * REGULARISATION * NU * u * v * dx
        tangent = ((secant * curl(u) * curl(v) + along * (b * curl(u)) * (b * curl(v))).Compile() * steel
                   + NU * curl(u) * curl(v) * air + regular)
        inner = (secant * b * curl(v)).Compile() * steel
        if conductivity:
            tangent += self.c * conductivity * u * v * steel
            inner += self.c * conductivity * (self.a - self.known) * v * steel
        self.tangent = form(self.space, tangent)
        self.in_steel = ng.LinearForm(inner)
        self.in_air = ng.BilinearForm(NU * curl(u) * curl(v) * air + regular, symmetric=True).Assemble().mat

    def inverse(self) -> Any:
        system = self.tangent.Assemble()
        if self.factors:
            self.factors.Update()  # keeps the ordering
        else:
            self.factors = system.mat.Inverse(self.space.FreeDofs(system.condense), inverse=self.solver)
        if not system.condense:
            return self.factors
        one = ng.IdentityMatrix()
        return ((one + system.harmonic_extension) @ self.factors @ (one + system.harmonic_extension_trans)
                + system.inner_solve)

    def solve(self, load: Any, linkage: Any, factor: float = 0) -> None:
        a = self.a.vec
        residual, update, response = (a.CreateVector() for _ in range(3))

        def slope_along_update() -> float:
            residual.data = (load - self.in_steel.Assemble().vec - self.in_air * a
                             - factor * ng.InnerProduct(linkage, a) * linkage)
            return float(ng.InnerProduct(residual, update))

        def solve_tangent(inverse: Any) -> float:
            update.data = inverse * residual
            if factor:
                update.data -= (factor * ng.InnerProduct(linkage, update)
                                / (1 + factor * ng.InnerProduct(linkage, response))) * response
            return float(ng.InnerProduct(residual, update))

        update[:] = 0
        slope_along_update()
        for _ in range(100):
            inverse = self.inverse()
            if factor:
                response.data = inverse * linkage
            first_slope = solve_tangent(inverse)
            a.data += update
            step = 1.
            while slope_along_update() < -0.5 * first_slope and step > 1e-4:
                step /= 2
                a.data -= step * update
            # The old factors tell well enough whether another step is needed.
            energy = abs(ng.InnerProduct(self.in_steel.vec, a)) + ng.InnerProduct(self.in_air * a, a)
            if solve_tangent(inverse) <= TOLERANCE**2 * energy:
                return
        raise RuntimeError("Newton's method did not converge")


def ring_load(space: Any, depth: Any, height: float) -> Any:
    """One ampere-turn below this height, as the curl of a T along z. `depth` is 0 outside the ring, and 1 inside."""
    t = ng.IfPos(depth, ng.IfPos(depth - 1, 1, depth), 0) * ng.IfPos(height - ng.z, 1 / height, 0)
    return ng.LinearForm(t * curl(space.TestFunction())[2] * dx).Assemble().vec


def team13(mesh: Any, degree: int, solver: str) -> list[float]:
    """The mean flux density in the middle plate, at the plane of symmetry."""
    problem = Saturating(mesh, degree, solver)
    x, y = (ng.IfPos(ng.Norm(axis) - 0.05, ng.Norm(axis) - 0.05, 0) for axis in (ng.x, ng.y))
    load = ring_load(problem.space, (0.05 - ng.sqrt(x**2 + y**2)) / 0.025, 0.05)
    load *= 500
    problem.solve(load, load)
    places = [(0.0016 * (i / 4 - 0.875), 0.025 * (j / 10 - 0.95), 1e-7) for i in range(8) for j in range(20)]
    return [sum(curl(problem.a)(mesh(*place))[2] for place in places) / len(places)]


def steel_core(mesh: Any, degree: int, solver: str) -> list[float]:
    """The coil's current, by the backward differences of second order, each step from an extrapolation."""
    time_step, resistance = 1e-3, 1
    problem = Saturating(mesh, degree, solver, 4e6)
    distance = ng.IfPos(ng.Norm(ng.x) - ng.Norm(ng.y), ng.Norm(ng.x), ng.Norm(ng.y))
    linkage = ring_load(problem.space, (0.022 - distance) / 0.008, 0.02)
    linkage *= 100
    a, known = problem.a.vec, problem.known.vec
    last, before, load = (a.CreateVector() for _ in range(3))
    last[:] = before[:] = 0
    c = 1.5 / time_step
    problem.c.Set(c)
    currents = [0.]
    for step in range(1, 101):
        voltage = 8 * math.sin(2 * math.pi * 10 * step * time_step)
        known.data = 4 / 3 * last - 1 / 3 * before
        a.data = 2 * last - before
        load.data = (voltage + c * ng.InnerProduct(linkage, known)) / resistance * linkage
        problem.solve(load, linkage, c / resistance)
        currents.append((voltage - c * (ng.InnerProduct(linkage, a) - ng.InnerProduct(linkage, known))) / resistance)
        before.data = last
        last.data = a
    return currents
