"""The commands that solve."""

import json
import time
from pathlib import Path
from typing import Annotated, Literal

import typer

from fdplate.cli.options import (
    BackendName,
    Case,
    Combination,
    Converge,
    Envelope,
    Force,
    Json,
    Pattern,
)
from fdplate.cli.output import show, waiting
from fdplate.errors import FdplateError

app = typer.Typer()


@app.command(epilog="Example: fdplate solve cases/strip.toml --converge")
def solve(
    case: Case,
    as_json: Json = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Store whole fields in this HDF5 file.")
    ] = None,
    combination: Combination = None,
    pattern: Pattern = None,
    envelope: Envelope = False,
    converge: Converge = False,
    backend: Annotated[BackendName, typer.Option(help="For one case, auto is the CPU.")] = "auto",
    force: Force = False,
) -> None:
    """Solve one panel, strip or floor."""
    from fdplate.api.solve import solve

    with waiting("Solving"):
        solution = solve(
            case, output, combination=combination, pattern=pattern, envelope=envelope,
            converge=converge, backend=backend, force=force,
        )  # fmt: skip
    show(solution, as_json, output)


@app.command(epilog="Example: fdplate sweep cases/million.toml -o million.h5")
def sweep(
    case: Case,
    output: Annotated[Path, typer.Option("--output", "-o", help="The HDF5 file to write.")],
    method: Annotated[
        Literal["auto", "condensed", "direct"], typer.Option(help="auto picks the cheaper.")
    ] = "auto",
    backend: Annotated[
        BackendName, typer.Option(help="auto is a GPU if a sound one is found.")
    ] = "auto",
    workers: Annotated[
        int | None, typer.Option(help="Threads to use.  [default: one for each core]")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask scheduler's workers.")
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Keep the finished blocks of an earlier run.")
    ] = False,
    force: Force = False,
) -> None:
    """Solve every case of a [sweep], into HDF5."""
    started = time.perf_counter()
    with waiting("Reading"):
        from fdplate.api.reading import read_case
        from fdplate.cli.progress import SweepProgress, describe
        from fdplate.sweeps.run import run_sweep

        read = read_case(case)
    try:
        with SweepProgress() as progress:
            summary = run_sweep(
                read, output, progress, method=method, backend=backend,
                workers=workers, scheduler=scheduler, force=force, resume=resume,
            )  # fmt: skip
    except KeyboardInterrupt:
        raise FdplateError("interrupted. Add --resume to keep the finished blocks.") from None
    print(describe(summary, output, time.perf_counter() - started, chosen=method == "auto"))


@app.command(epilog="Example: fdplate info")
def info(as_json: Json = False) -> None:
    """List the back ends, and why any is missing."""
    from fdplate.api.info import info

    found = info()
    if as_json:
        print(json.dumps(found, indent=2))
        return
    cpu, gpu, cluster = found["cpu"], found["gpu"], found["cluster"]
    kernel = "LAPACK" if cpu["kernel"] == "lapack" else f"the C kernel ({cpu['kernel']})"
    print(f"fdplate {found['version']}, file format {found['format_version']}")
    print(f"CPU:     {cpu['cores']} cores; the direct method uses {kernel}", end="")
    print(f": {cpu['reason']}" if cpu["reason"] else "")
    for title, part, key in (("GPU:    ", gpu, "device"), ("Cluster:", cluster, "dask")):
        have = f"available ({key} {part.get(key)})"
        print(title, have if part["available"] else f"not available: {part['reason']}")
