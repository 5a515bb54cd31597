"""An affine band system, by one LAPACK `dpbsv` a case."""

import ctypes
from collections.abc import Callable
from functools import cache

import numpy as np

from fdplate.arrays import Floats
from fdplate.solvers.band import AffineBandSystem


@cache
def _dpbsv() -> Callable[..., None]:
    """SciPy's `dpbsv` by its C address: the Python wrapper holds the GIL, and so only one core."""
    from scipy.linalg import cython_lapack

    capsule = vars(cython_lapack)["__pyx_capi__"]["dpbsv"]
    name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)
    pointer_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    name = name_of(("PyCapsule_GetName", ctypes.pythonapi))(capsule)
    address = pointer_of(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 9)(address)


class LapackSolver:
    def __init__(self, system: AffineBandSystem) -> None:
        self._system = system
        self._band, self._places, self._shares = system.bands()

    def solve(self, scales: Floats) -> Floats:
        left, right = self._system.left, self._system.right
        size, columns = right.shape
        results = np.zeros((left.shape[0], columns, len(scales)))
        if not size:
            return results
        # Assembling a few cases at once saves Python's overhead and still fits the cache.
        step = max(1, min(len(scales), 2**17 // self._band.size))
        bands, solved = np.empty((step, self._band.size)), np.empty((step, columns, size))
        width = self._band.shape[1]
        numbers = np.array([size, width - 1, columns, width, 0], dtype=np.intc)
        n, kd, nrhs, ldab, info = (numbers.ctypes.data + 4 * k for k in range(5))
        lower, dpbsv = ctypes.c_char_p(b"L"), _dpbsv()
        addresses = [(bands[k].ctypes.data, solved[k].ctypes.data) for k in range(step)]
        for first in range(0, len(scales), step):
            some = scales[first : first + step]
            count = len(some)
            bands[:count], solved[:count] = self._band.ravel(), right.T
            bands[:count, self._places] += some @ self._shares.T
            for k, (band, solution) in enumerate(addresses[:count]):
                dpbsv(lower, n, kd, nrhs, band, ldab, solution, n, info)
                if numbers[4]:
                    solved[k] = np.nan
            product = left @ solved[:count].T.reshape(size, -1)
            results[..., first : first + count] = product.reshape(-1, columns, count)
        return results
