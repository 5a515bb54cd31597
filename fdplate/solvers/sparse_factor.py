"""A whole floor on the CPU, by a sparse factor.

A floor's band is hundreds wide, and each column adds two solves for its border. SuperLU in
symmetric mode, with a minimum-degree ordering, measures about as fast on a small floor and faster
on a large one, and does not slow as columns are added.
"""

import numpy as np

from fdplate.analog.system import System
from fdplate.arrays import Floats, Ints, Sparse
from fdplate.solvers.backend import Backend, Factorisation
from fdplate.solvers.cpu import Cpu
from fdplate.solvers.partition import unsplit
from fdplate.solvers.single import SingleSolver


class SparseFactor:
    def __init__(self, matrix: Sparse, *, ordered: bool = False) -> None:
        """`ordered` says that the unknowns are already in an earlier factor's `order`."""
        from scipy.sparse.linalg import splu

        ordering = "NATURAL" if ordered else "MMD_AT_PLUS_A"
        try:
            # Being symmetric, its transpose is itself in the layout that SuperLU wants.
            self._factor = splu(
                matrix.T, ordering, diag_pivot_thresh=0, options={"SymmetricMode": True}
            )
        except RuntimeError as error:
            raise np.linalg.LinAlgError(str(error)) from None

    @property
    def order(self) -> Ints:
        return np.argsort(self._factor.perm_c)

    def solve(self, right: Floats) -> Floats:
        return self._factor.solve(right) if right.size else right


class _SparseCpu(Cpu):
    def factor(self, matrix: Sparse) -> Factorisation:
        return SparseFactor(matrix)


def floor_solver(system: System, backend: Backend) -> SingleSolver:
    """For a system with no scaled terms. A GPU has only the banded kernel."""
    if backend.name == "gpu":
        return SingleSolver(system, {}, backend)
    return SingleSolver(system, {}, _SparseCpu(), unsplit(system))
