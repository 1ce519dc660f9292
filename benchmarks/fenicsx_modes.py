#!/usr/bin/python3
"""The modes race, solved the way a FEniCSx user would (Debian: python3-dolfinx, python3-slepc4py).

The lowest frequencies of a Kirchhoff unit square, Poisson's ratio 0.3, clamped at x = 0 and else
free. C0 interior penalty; SLEPc's Krylov-Schur method on the inverse, with one Cholesky
factorisation. Nothing here uses that the mesh is a box.

Usage: fenicsx_modes.py DEGREE CELLS COUNT   Prints the angular frequencies, then the seconds taken.
Run it twice: the first run compiles the forms.
"""
import sys
import time

import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import assemble_matrix
from mpi4py import MPI
from slepc4py import SLEPc

POISSON = 0.3


def frequencies(degree: int, cells: int, count: int) -> list[float]:
    grid = mesh.create_unit_square(MPI.COMM_SELF, cells, cells, mesh.CellType.quadrilateral)
    space = fem.FunctionSpace(grid, ("Lagrange", degree))
    wall = np.sort(mesh.locate_entities_boundary(grid, 1, lambda x: x[0] < 1e-12))
    held = [fem.dirichletbc(0.0, fem.locate_dofs_topological(space, 1, wall), space)]
    ds = ufl.Measure("ds", grid, subdomain_data=mesh.meshtags(grid, 1, wall, np.ones_like(wall)))(1)
    u, v, n = ufl.TrialFunction(space), ufl.TestFunction(space), ufl.FacetNormal(grid)
    sigma = fem.Constant(grid, 2.0 * degree**2 * cells)

    def moment(f: ufl.core.expr.Expr) -> ufl.core.expr.Expr:
        curvature = ufl.grad(ufl.grad(f))
        return (1 - POISSON) * curvature + POISSON * ufl.tr(curvature) * ufl.Identity(2)

    m_u, m_v = (ufl.dot(moment(f) * n, n) for f in (u, v))
    jump_u, jump_v = (ufl.jump(ufl.grad(f), n) for f in (u, v))
    slope_u, slope_v = (ufl.dot(ufl.grad(f), n) for f in (u, v))
    dx = ufl.dx(metadata={"quadrature_degree": 2 * degree})
    bending = (
        ufl.inner(moment(u), ufl.grad(ufl.grad(v))) * dx
        + (sigma * jump_u * jump_v - ufl.avg(m_u) * jump_v - jump_u * ufl.avg(m_v)) * ufl.dS
        + (2 * sigma * slope_u * slope_v - m_u * slope_v - slope_u * m_v) * ds
    )
    stiffness = assemble_matrix(fem.form(bending), held)
    mass = assemble_matrix(fem.form(u * v * dx), held, 0.0)
    stiffness.assemble()
    mass.assemble()

    solver = SLEPc.EPS().create(MPI.COMM_SELF)
    solver.setOperators(stiffness, mass)
    solver.setProblemType(SLEPc.EPS.ProblemType.GHEP)
    solver.setDimensions(count)
    solver.setTarget(0.0)
    solver.getST().setType("sinvert")
    inverse = solver.getST().getKSP().getPC()
    inverse.setType("cholesky")
    inverse.setFactorSolverType("cholmod")
    solver.solve()
    return sorted(float(np.sqrt(solver.getEigenvalue(k).real)) for k in range(count))


if __name__ == "__main__":
    start = time.perf_counter()
    found = frequencies(*map(int, sys.argv[1:4]))
    print(*(f"{omega:.10g}" for omega in found), f"in {time.perf_counter() - start:.3f} s")
