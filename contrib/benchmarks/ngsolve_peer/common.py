"""The spaces and solvers that NGSolve's workloads share."""

from typing import Any

import ngsolve as ng
import numpy
from ngsolve import dx, grad

NU = 1 / 1.25663706212e-6
EPSILON = 8.8541878128e-12
COPPER = 6e7
# In place of a gauge, in 1/m^2.
REGULARISATION = 1e-6


def edge_space(mesh: Any, degree: int, conductor: str, walls: str = ".*", **options: Any) -> Any:
    """On hexahedra NGSolve's order 0 is Heaviside's degree 1."""
    return ng.HCurl(mesh, order=degree - 1, dirichlet=walls, gradientdomains=conductor, **options)


def form(space: Any, integrand: Any) -> Any:
    return ng.BilinearForm(integrand, symmetric=True, condense=space.globalorder > 0)


def free_unknowns(system: Any) -> Any:
    """At degree 1 a tree gauge takes a third of them out of the factors."""
    space = system.space
    free = ng.BitArray(space.FreeDofs(system.condense))
    if space.globalorder == 0:
        from scipy.sparse import coo_matrix, csgraph
        ends = numpy.reshape(space.CreateGradient()[0].COO()[1], (-1, 2))
        weights = 1. + numpy.array(free & ~space.GetDofs(space.mesh.Materials("coil")))
        tree = csgraph.minimum_spanning_tree(coo_matrix((weights, tuple(ends.T)), 2 * (space.mesh.nv,)))
        for edge in numpy.flatnonzero(numpy.ravel(tree.tocsr()[tuple(ends.T)]) == 2):
            free.Clear(int(edge))
    return free


def inverse_of(system: Any, solver: str) -> Any:
    """Assembles it, and wraps the static condensation round the solver."""
    preconditioner = ng.Preconditioner(system, "bddc") if solver == "bddc" else None
    system.Assemble()
    if preconditioner:
        inverse = ng.CGSolver(system.mat, preconditioner.mat, tol=1e-8, maxiter=1000, printrates=False,
                              complex=system.space.is_complex)
    else:
        inverse = system.mat.Inverse(free_unknowns(system), inverse=solver)
    if not system.condense:
        return inverse
    one = ng.IdentityMatrix()
    return (one + system.harmonic_extension) @ inverse @ (one + system.harmonic_extension_trans) + system.inner_solve


def potential(mesh: Any, degree: int, conductor: str, feed: str) -> Any:
    """Under 1 V, in the copper alone."""
    space = ng.H1(mesh, order=degree, definedon=conductor, dirichlet="ground|feed|bottom|top")
    u, v = space.TnT()
    laplacian = ng.BilinearForm(grad(u) * grad(v) * dx, symmetric=True)
    multigrid = ng.Preconditioner(laplacian, "h1amg") if mesh.ne > 200000 else None
    laplacian.Assemble()
    phi = ng.GridFunction(space)
    phi.Set(1, definedon=mesh.Boundaries(feed))
    inverse = (ng.CGSolver(laplacian.mat, multigrid.mat, tol=1e-10, maxiter=1000, printrates=False) if multigrid
               else laplacian.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky"))
    phi.vec.data -= inverse * (laplacian.mat * phi.vec)
    return phi, COPPER * ng.InnerProduct(phi.vec, laplacian.mat * phi.vec)
