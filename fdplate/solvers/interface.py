"""The small system of the interface, solved for many cases at once. Cases are the trailing axes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fdplate.arrays import ArrayModule, DeviceArray, Floats
from fdplate.solvers.partition import Term

STIFF = 100.0
"""Above this scale, a term's strains must be kept apart from its rigid-body modes."""

InterfaceSolution = tuple[DeviceArray, dict[str, DeviceArray]]


def solve_interface(
    xp: ArrayModule,
    terms: Mapping[str, Term],
    stiffness: DeviceArray,
    load: DeviceArray,
    scales: Mapping[str, Floats],
) -> InterfaceSolution:
    """Solve (stiffness + Σ p RᵀR) r = load. Returns r, and each term's strains R r.

    A case with no positive pivot gives NaN.
    """
    strains = {name: term.strains for name, term in terms.items() if len(term.strains)}
    if not any(terms[name].has_rigid_body_modes and scales[name].max() > STIFF for name in strains):
        return _solve(xp, strains, stiffness, load, scales)

    count = len(load)
    shape = np.broadcast_shapes(
        stiffness.shape[2:], load.shape[1:], *(scales[name].shape for name in strains)
    )
    flat = {name: np.broadcast_to(scales[name], shape).ravel() for name in strains}
    stiffness = xp.broadcast_to(stiffness, (count, count, *shape)).reshape(count, count, -1)
    load = xp.broadcast_to(load, (count, *shape)).reshape(count, -1)
    levels = np.log(np.maximum(np.stack(list(flat.values()), axis=1), 1.0)) // np.log(STIFF)
    rankings, groups = np.unique(np.argsort(-levels, kind="stable"), axis=0, return_inverse=True)
    names = list(strains)
    moves = xp.empty(load.shape)
    results = {name: xp.empty((len(strains[name]), load.shape[1])) for name in names}
    for group, ranking in enumerate(rankings):
        chosen = np.flatnonzero(groups.ravel() == group)
        cases = xp.asarray(chosen)
        basis, graded = _stiffest_first({names[k]: strains[names[k]] for k in ranking}, count)
        turned = combine(xp, basis.T, stiffness[:, :, cases]).swapaxes(0, 1)
        solved, strained = _solve(
            xp,
            graded,
            combine(xp, basis.T, turned),
            combine(xp, basis.T, load[:, cases]),
            {name: flat[name][chosen] for name in names},
        )
        moves[:, cases] = combine(xp, basis, solved)
        for name in names:
            results[name][:, cases] = strained[name]
    return moves.reshape(count, *shape), {n: results[n].reshape(-1, *shape) for n in names}


def combine(xp: ArrayModule, matrix: Floats, rows: DeviceArray) -> DeviceArray:
    """`matrix` times the first axis of `rows`."""
    product = xp.matmul(xp.asarray(matrix), rows.reshape(len(rows), -1))
    return product.reshape(len(matrix), *rows.shape[1:])


def _stiffest_first(strains: dict[str, Floats], count: int) -> tuple[Floats, dict[str, Floats]]:
    """A basis in which each term strains only directions that it or a stiffer term introduced."""
    basis, used, reach = np.eye(count), 0, {}
    for name, rows in strains.items():
        if used < count:
            _, sizes, directions = np.linalg.svd(rows @ basis[:, used:])
            basis[:, used:] = basis[:, used:] @ directions.T
            used += int((sizes > 1e-8 * np.abs(rows).max()).sum())
        reach[name] = used
    return basis, {n: rows @ basis * (np.arange(count) < reach[n]) for n, rows in strains.items()}


def _solve(
    xp: ArrayModule,
    strains: dict[str, Floats],
    stiffness: DeviceArray,
    load: DeviceArray,
    scales: Mapping[str, Floats],
) -> InterfaceSolution:
    cases: tuple[Any, ...] = (..., *[None] * (load.ndim - 1))
    # Smallest first, so that sums over few cases are formed before they are spread over many.
    for name in sorted(strains, key=lambda name: scales[name].size):
        rows = strains[name]
        stiffness = stiffness + xp.asarray((rows.T @ rows)[cases]) * xp.asarray(scales[name])
    eliminated = []
    for _ in range(len(load)):
        pivot = xp.where(stiffness[0, 0] > 0, stiffness[0, 0], np.nan)
        ratios = stiffness[1:, 0] / pivot
        eliminated.append((ratios, load[0] / pivot))
        stiffness = stiffness[1:, 1:] - ratios[:, None] * stiffness[0, 1:]
        load = load[1:] - ratios * load[0]
    moves = xp.empty((len(eliminated), *load.shape[1:]))
    for k, (ratios, own) in reversed(list(enumerate(eliminated))):
        moves[k] = own - (ratios * moves[k + 1 :]).sum(axis=0)
    return moves, {name: combine(xp, rows, moves) for name, rows in strains.items()}
