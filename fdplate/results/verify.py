"""What `fdplate verify --json` holds."""

from typing import Literal, TypeAlias, TypedDict

CheckName: TypeAlias = Literal[
    "flexure",
    "punching",
    "one_way_shear",
    "deflection",
    "thickness",
    "crack_width",
    "beams",
    "uplift",
]
CheckStatus: TypeAlias = Literal["pass", "fail", "not checked"]


class VerdictRow(TypedDict):
    """`ratio` is demand over capacity: None if it was not checked, or if there is no capacity."""

    check: CheckName
    place: str
    ratio: float | None
    status: CheckStatus
    clause: str
    note: str
