"""What became of one case of a sweep. The numbers are stored, and may not change."""

from enum import IntEnum


class Status(IntEnum):
    SOLVED = 0
    LACKS_SUPPORT = 1
    LOST_TO_ROUNDING = 2
    IMPOSSIBLE_FLOOR = 3
    NOT_CONVERGED = 4
