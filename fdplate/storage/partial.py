"""Looking into an unfinished file, whose HDF5 signature is blank."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import h5py

SIGNATURE = b"\x89HDF\r\n\x1a\n"


def labels_in(path: Path, dims: Iterable[str]) -> dict[str, list[Any]] | None:
    """The labels along each dimension, or None if the file's structure is torn."""
    try:
        with _Signed(path) as signed, h5py.File(signed, "r") as file:
            return {dim: _listed(file[dim]) for dim in dims}
    except (OSError, KeyError, RuntimeError, ValueError):
        return None


def _listed(dataset: h5py.Dataset) -> list[Any]:
    return (dataset.asstr() if dataset.dtype.kind == "O" else dataset)[()].tolist()


class _Signed(io.FileIO):
    """Reads as if the signature were there."""

    def readinto(self, buffer: Any, /) -> int:
        start = self.tell()
        count = super().readinto(buffer) or 0
        signature = SIGNATURE[start : start + count]
        memoryview(buffer).cast("B")[: len(signature)] = signature
        return count
