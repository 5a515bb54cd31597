"""Lists of rows, nodes or freedoms."""

from collections.abc import Iterable

import numpy as np

from fdplate.arrays import Ints


def join_indices(parts: Iterable[Ints]) -> Ints:
    """As `np.concatenate`, but there may be no parts."""
    return np.concatenate([np.empty(0, dtype=np.int64), *parts])
