"""What panels and strips do not reach: uneven grids, rigidity by cell, and openings."""

import numpy as np
import pytest

from fdplate.analog.builder import build
from fdplate.analog.forces import Forces
from fdplate.analog.grid import Grid
from fdplate.analog.loads import from_pressures, on_nodes, patch
from fdplate.analog.plate import Beam, Column, Plate, Rigidity, Stiffness, centred
from fdplate.solvers.band import half_width
from fdplate.solvers.cpu import Cpu
from fdplate.solvers.single import SingleSolver

SIMPLE, FREE = ("simple", "simple"), ("free", "free")


def solve(plate, case=0, **scales):
    analog = build(plate)
    state = SingleSolver(analog.system, scales, Cpu()).solve(analog.system.loads[:, case])
    return Forces(analog, state, analog.forces[:, case])


def uniform(grid, rigidity=1.0, edges=(SIMPLE, SIMPLE), poisson=0.3, **members):
    loads = on_nodes(patch(grid))[None]
    return Plate(grid, Rigidity.isotropic(rigidity, poisson), loads, edges, **members)


def random_plate(seed, scale):
    rng = np.random.default_rng(seed)
    x, y = (np.cumsum(rng.uniform(0.05, 0.2, count)) for count in (12, 9))
    rigidity = rng.uniform(0.5, 4, (11, 8))
    rigidity[6:8, 5:7] = 0
    beams = (
        Beam("a", 0, y[2], (x[1], x[9]), Stiffness(2.0, scale), Stiffness(0.5)),
        Beam("b", 1, x[7], (y[0], y[-1]), Stiffness(1.0), Stiffness(3.0, scale)),
    )
    columns = (Column("c", (x[10], y[6]), springs=(Stiffness(2.0, scale), Stiffness(1.0))),)
    edges = (("clamped", "free"), ("symmetric", "free"))
    loads = from_pressures(Grid(x, y), rng.normal(size=(2, 11, 8)) * (rigidity > 0))
    return Plate(Grid(x, y), Rigidity.isotropic(rigidity, 0.2), loads, edges, beams, columns)


def test_the_interior_is_newmarks_13_point_stencil():
    lines = np.arange(9.0)
    system = build(uniform(Grid(lines, lines))).system
    stiffness = (system.base.T @ system.base).tocsr()
    quarter = np.array([[20, -8, 1], [-8, 2, 0], [1, 0, 0]])
    row = stiffness[[24]].toarray().reshape(7, 7)
    np.testing.assert_allclose(row, np.pad(np.pad(quarter, (2, 0), "reflect"), 1), atol=1e-12)
    assert half_width(stiffness) == 14


def test_second_order_on_an_uneven_grid():
    errors = []
    for count in (16, 32, 64):
        t = np.linspace(0, 1, count + 1)
        grid = Grid(t + 0.1 * np.sin(2 * np.pi * t), t - 0.08 * np.sin(2 * np.pi * t))
        errors.append(solve(uniform(grid)).at_nodes("w")[count // 2, count // 2] - 0.00406235266)
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.1)


def test_a_stepped_cantilever_by_virtual_work():
    grid = Grid(np.linspace(0, 1, 81), np.linspace(0, 0.2, 3))
    rigidity = np.where(grid.x[:-1, None] < 0.5 - 1e-9, 8.0, 1.0)
    forces = solve(uniform(grid, rigidity, (("clamped", "free"), FREE), poisson=0))
    assert forces.at_nodes("w")[-1, 0] == pytest.approx((15 / 8 + 1) / 128, rel=5e-4)
    np.testing.assert_allclose(forces.at_nodes("mx")[:, 1], -((1 - grid.x) ** 2) / 2, atol=1e-10)


def test_each_side_of_a_change_of_thickness_keeps_its_own_moment():
    grid = Grid(np.linspace(0, 1, 11), np.linspace(0, 1, 11))
    rigidity = np.where(grid.y[None, :-1] < 0.5 - 1e-9, 8.0, 1.0)
    forces = solve(uniform(grid, rigidity, poisson=0))
    thin, thick, *_ = forces.around_nodes("mx")[5, 5]
    assert thick == pytest.approx(8 * thin)
    assert forces.at_nodes("mx")[5, 5] == pytest.approx(thick)


@pytest.mark.parametrize("seed", range(5))
def test_statics_reciprocity_and_scaled_terms(seed):
    fixed, scaled = random_plate(seed, None), random_plate(seed, "p")
    one, two = solve(fixed, 0), solve(fixed, 1)
    assert max(one.equilibrium_residual, two.equilibrium_residual) < 1e-11
    assert one.applied @ two.freedoms == pytest.approx(two.applied @ one.freedoms, rel=1e-10)
    np.testing.assert_allclose(solve(scaled, p=1.0).freedoms, one.freedoms, atol=1e-11)
    assert solve(scaled, p=1e50).equilibrium_residual < 1e-10


def test_statics_notices_a_wrong_state():
    forces = solve(random_plate(0, None))
    assert Forces(forces.analog, forces.state * 1.001, forces.applied).equilibrium_residual > 1e-5


def test_units_do_not_matter():
    def deflections(length, force):
        grid = Grid(np.linspace(0, 6, 13) * length, np.linspace(0, 4, 9) * length)
        springs = (Stiffness(5 * force * length),) * 2
        at = (3 * length, 2 * length)
        column = Column("c", at, centred(at, (length, length)), springs)
        beam = Beam("b", 0, 0.0, (0, 6 * length), *[Stiffness(2 * force * length**2)] * 2)
        plate = uniform(grid, force * length, (FREE, FREE), beams=(beam,), columns=(column,))
        return solve(plate).at_nodes("w") * force / length**3

    np.testing.assert_allclose(deflections(1000.0, 1e6), deflections(1.0, 1.0), atol=1e-9)
