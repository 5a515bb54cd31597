"""Eliminating node slopes, which turns the energy into Newmark's 13-point stencil."""

import numpy as np
from scipy import sparse

from fdplate.analog.grid import Grid
from fdplate.analog.strains import scaled
from fdplate.arrays import Bools, Floats, Sparse

_ROUNDING = 1e-10


def eliminate_slopes(
    grid: Grid, base_rows: Sparse, scaled_rows: list[Sparse], candidates: Bools
) -> tuple[Sparse, Bools]:
    """A square map that recovers each eliminated slope from the other freedoms, and which they are.

    A slope goes only if every scaled term is at its own minimum there too, as along a uniform
    beam. The reduced stiffness then stays linear in the scales.
    """
    stiffness = (base_rows.T @ base_rows).tocsr()
    eliminated = candidates & (stiffness.diagonal() > 0)
    terms = [(rows.T @ rows).tocsr() for rows in scaled_rows]
    while True:
        recover = _at_least_energy(grid, stiffness, eliminated)
        resisting = np.zeros_like(eliminated)
        for term in terms:
            pull = abs(term @ recover).sum(axis=1)
            resisting |= eliminated & (pull > _ROUNDING * abs(term).sum(axis=1))
        if not resisting.any():
            return recover, eliminated
        eliminated &= ~resisting


def _at_least_energy(grid: Grid, stiffness: Sparse, eliminated: Bools) -> Sparse:
    # Only a node's own two slopes are coupled, so the inverse is 2 x 2 at each node.
    count = grid.node_count
    has_x, has_y = eliminated[count:].reshape(2, count)
    xx, yy = np.where(eliminated, stiffness.diagonal(), 1.0)[count:].reshape(2, count)
    xy = np.where(has_x & has_y, stiffness.diagonal(count)[count:], 0.0)
    determinant = xx * yy - xy**2
    none: Floats = np.zeros(count)
    own = np.concatenate([none, has_x * yy / determinant, has_y * xx / determinant])
    mutual = np.concatenate([none, -xy / determinant])
    inverse = sparse.diags_array([mutual, own, mutual], offsets=[-count, 0, count], format="csr")
    kept = scaled((~eliminated).astype(float), sparse.eye_array(3 * count, format="csr"))
    return (kept - inverse @ stiffness @ kept).tocsr()
