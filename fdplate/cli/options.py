"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

Case = Annotated[Path, typer.Argument(metavar="CASE", help="A TOML case file.")]
Force = Annotated[bool, typer.Option("--force", help="Replace the output file if it exists.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, not tables.")]
BackendName = Literal["auto", "cpu", "gpu"]
Combination = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="A floor's combination or load case.  [default: their sum]"),
]
Pattern = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Where live load acts: checkerboard-1, alternate-x-2, adjacent-B..."
    ),
]
Envelope = Annotated[
    bool, typer.Option("--envelope", help="Add the extremes over every pattern of live load.")
]
Converge = Annotated[bool, typer.Option("--converge", help="Solve on three grids and extrapolate.")]
