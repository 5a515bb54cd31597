"""Wood-Armer moments for loads that may each be on or off. Any units."""

from collections.abc import Iterable

import numpy as np

from fdplate.arrays import Floats

__all__ = ["wood_armer_bound"]


def wood_armer_bound(fixed: Floats, optional: Iterable[Floats]) -> tuple[Floats, Floats]:
    """Magnitudes that cover all 2ⁿ choices, and the same for bending alone, each [layer, ...].

    Each load is [mx, my or mxy, ...], and the layers are bottom x and y, then top x and y.
    Since mx ± mxy and my ± mxy are linear, their extremes are exact. So is the result, for one
    load or where both layers of a face are needed; elsewhere it is a little on the safe side.
    """
    middle = _linear(fixed)
    swing = np.zeros_like(middle)
    for load in optional:
        half = _linear(load) / 2
        middle += half
        swing += np.abs(half)
    twist = np.abs(middle[6]) + swing[6]
    design, bending = [], []
    for greatest in (swing + middle, swing - middle):
        plain, twisted = greatest[:2], np.maximum(greatest[2:4], greatest[4:6])
        # Where the crossing layer is never needed, its spare compression takes part of the twist.
        spare = np.maximum(-twisted[::-1], 0.0)
        share = np.divide(twist, twist + spare, out=np.ones_like(spare), where=spare > 0)
        design.append(plain + share * (twisted - plain))
        bending.append(plain)
    return np.maximum(np.concatenate(design), 0.0), np.maximum(np.concatenate(bending), 0.0)


def _linear(moments: Floats) -> Floats:
    mx, my, mxy = np.asarray(moments, dtype=float)
    return np.array([mx, my, mx + mxy, my + mxy, mx - mxy, my - mxy, mxy])
