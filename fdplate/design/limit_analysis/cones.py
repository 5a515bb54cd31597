"""A second-order cone programme, written a block of rows at a time and solved by Clarabel."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from fdplate.arrays import Floats, Ints, Sparse
from fdplate.errors import FdplateError

MOST_ITERATIONS = 200
_TOLERANCE = 1e-7
_LOOSEST = 1e-4
"""What is accepted of a solver that stalls short of `_TOLERANCE`."""


class InfeasibleError(FdplateError):
    """No values meet the constraints."""


class UnboundedError(FdplateError):
    """The objective has no least value."""


@dataclass(frozen=True, eq=False)
class Linear:
    """Rows that are linear in the unknowns: each is a constant plus its entries' products."""

    constant: Floats
    entries: tuple[tuple[Ints, Ints, Floats], ...] = ()
    """Rows, unknowns and coefficients."""

    @classmethod
    def of(cls, unknowns: Ints, matrix: Sparse | None = None) -> "Linear":
        """The unknowns themselves, or a matrix times them."""
        if matrix is None:
            count = len(unknowns)
            return cls(np.zeros(count), ((np.arange(count), unknowns, np.ones(count)),))
        matrix = sparse.coo_array(matrix)
        return cls(np.zeros(matrix.shape[0]), ((matrix.row, unknowns[matrix.col], matrix.data),))

    def __add__(self, other: "Linear") -> "Linear":
        return Linear(self.constant + other.constant, self.entries + other.entries)

    def __sub__(self, other: "Linear") -> "Linear":
        return self + other * -1.0

    def __mul__(self, factor: float) -> "Linear":
        return Linear(self.constant * factor, tuple((r, u, c * factor) for r, u, c in self.entries))

    def matrix(self, width: int) -> Sparse:
        total = sparse.csr_array((len(self.constant), width))
        for rows, unknowns, coefficients in self.entries:
            total = total + sparse.csr_array((coefficients, (rows, unknowns)), total.shape)
        return total


class Programme:
    def __init__(self) -> None:
        self.size = 0
        self._zero: list[Linear] = []
        self._positive: list[Linear] = []
        self._cones: list[tuple[Linear, Linear, Linear]] = []

    def unknowns(self, count: int) -> Ints:
        self.size += count
        return np.arange(self.size - count, self.size)

    def require_zero(self, rows: Linear) -> None:
        self._zero.append(rows)

    def require_positive(self, rows: Linear) -> None:
        self._positive.append(rows)

    def require_between(self, unknowns: Ints, least: Floats, greatest: Floats) -> None:
        """Either limit may be infinite."""
        pinned = greatest - least <= 1e-9
        self.require_zero(Linear.of(unknowns[pinned]) - Linear(greatest[pinned]))
        for limits, sign in ((least, 1.0), (greatest, -1.0)):
            kept = np.isfinite(limits) & ~pinned
            self.require_positive((Linear.of(unknowns[kept]) - Linear(limits[kept])) * sign)

    def require_product(self, first: Linear, second: Linear, root: Linear) -> None:
        """first × second ≥ root², with both factors positive."""
        self._cones.append((first + second, first - second, root * 2.0))

    def minimise(
        self, unknowns: Ints, costs: Floats, curvatures: Floats | float = 0.0
    ) -> tuple[Floats, Floats]:
        """The least Σ cost x + curvature x² / 2: every unknown, and each equation's multiplier."""
        import clarabel

        linear, quadratic = np.zeros((2, self.size))
        linear[unknowns], quadratic[unknowns] = costs, curvatures
        parts = [self._zero, self._positive, *([c[k] for c in self._cones] for k in range(3))]
        zeros, positives, triples = (sum(len(r.constant) for r in part) for part in parts[:3])
        blocks = [rows for part in parts for rows in part]
        flat = zeros + positives
        order = np.r_[:flat, flat + np.arange(3 * triples).reshape(3, -1).T.ravel()]
        matrix = sparse.vstack([rows.matrix(self.size) for rows in blocks], format="csr")[order]
        constants = np.concatenate([rows.constant for rows in blocks])[order]
        cones = [clarabel.ZeroConeT(zeros), clarabel.NonnegativeConeT(positives)]
        cones += [clarabel.SecondOrderConeT(3)] * triples
        hessian = sparse.diags_array(quadratic, format="csc")
        hessian.eliminate_zeros()
        problem = hessian, linear, -matrix.tocsc(), constants, cones
        # Refining each linear solve adds 40 % to the time, and is seldom needed.
        for refined in (False, True):
            solution = clarabel.DefaultSolver(*problem, _settings(clarabel, refined)).solve()
            if str(solution.status) in ("Solved", "PrimalInfeasible"):
                break
        _require_solved(str(solution.status), solution.iterations)
        return np.array(solution.x), np.array(solution.z[:zeros])


def _settings(clarabel: Any, refined: bool) -> Any:
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_iter = False, MOST_ITERATIONS
    settings.direct_solve_method, settings.iterative_refinement_enable = "qdldl", refined
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = _TOLERANCE
    settings.reduced_tol_gap_abs = settings.reduced_tol_gap_rel = _LOOSEST
    settings.reduced_tol_feas = _LOOSEST / 10
    return settings


def _require_solved(status: str, iterations: int) -> None:
    if status.endswith("PrimalInfeasible"):
        raise InfeasibleError("no moments meet both equilibrium and the limits.")
    if status.endswith("DualInfeasible"):
        raise UnboundedError("the cone programme has no finite answer.")
    if status not in ("Solved", "AlmostSolved"):
        raise FdplateError(
            f"the cone solver did not finish ({status} after {iterations} steps), so there is no "
            "answer. Try another mesh, or capacities that are less far apart."
        )
