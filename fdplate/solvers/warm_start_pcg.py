"""A run of systems BᵀB v = f with one pattern, each a little different from the last."""

import numpy as np

from fdplate.arrays import Floats, Ints, Sparse
from fdplate.solvers.single import AccuracyError
from fdplate.solvers.sparse_factor import SparseFactor

_ROUGH = 1e-4
"""A rough solve leaves this share of the energy of the error that it started with."""
_ROUNDING = 1e-25
_STALE_AFTER = 6
"""Steps on an old factor, past which a new one is the cheaper."""
_MOST_STEPS = 300
_SHIFT = 1e-15


class WarmStartPCG:
    """Conjugate gradients from the last solution, preconditioned by an earlier matrix's factor."""

    def __init__(self) -> None:
        self._factor: SparseFactor | None = None
        self._state: Floats | None = None
        self._order: Ints | None = None
        self._factored_in: Ints | slice = slice(None)

    def solve(self, rows: Sparse, load: Floats, *, exact: bool, same_rows: bool = False) -> Floats:
        """With `same_rows`, the matrix is the one that was last factored."""
        state = np.zeros_like(load) if self._state is None or not load.any() else self._state
        columns, is_fresh = rows.T, exact or self._factor is None
        if is_fresh and not (same_rows and self._factor):
            self._factorise(rows)
        residual = load - columns @ (rows @ state)
        direction = self._precondition(residual)
        rz = residual @ direction
        enough = max(0 if exact else _ROUGH * rz, _ROUNDING * abs(load @ (state + direction)))
        for count in range(_MOST_STEPS):
            if rz <= enough:
                self._state = state
                return state
            if count == _STALE_AFTER and not is_fresh:
                self._state, self._factor = state, None
                return self.solve(rows, load, exact=exact)
            resistance = columns @ (rows @ direction)
            step = rz / (direction @ resistance)
            state, residual = state + step * direction, residual - step * resistance
            z = self._precondition(residual)
            previous_rz, rz = rz, residual @ z
            direction = z + rz / previous_rz * direction
        raise AccuracyError("the solution does not settle")

    def _factorise(self, rows: Sparse) -> None:
        """The first factor finds the order of the unknowns for all the others."""
        self._factor = None
        if self._order is not None:
            self._factored_in, rows = self._order, rows[:, self._order]
        matrix = (rows.T @ rows).tocsr()
        matrix.setdiag((1 + _SHIFT) * matrix.diagonal())
        try:
            self._factor = SparseFactor(matrix, ordered=self._order is not None)
        except np.linalg.LinAlgError:
            raise AccuracyError("the stiffness matrix cannot be factored") from None
        if self._order is None:
            self._order = self._factor.order

    def _precondition(self, load: Floats) -> Floats:
        """The preconditioner: z = M⁻¹ r."""
        assert self._factor is not None
        found = np.empty_like(load)
        found[self._factored_in] = self._factor.solve(load[self._factored_in])
        return found
