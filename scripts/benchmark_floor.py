"""cases/flat-plate.toml: time to 1 % beside other programs, and growth with the mesh.

The peers: pip install openseespy scikit-fem PyNiteFEA
On Debian, OpenSeesPy also needs libblas3, liblapack3 and libgfortran5.
"""

import csv
import tempfile
import time
import tomllib
import warnings
from collections.abc import Callable
from functools import partial
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np
import peers
from threadpoolctl import threadpool_limits
from timing import CASES, command, quickest, table

import fdplate
from fdplate.floor.model import floor_model
from fdplate.inputs.case import read_case
from fdplate.solvers.cpu import Cpu
from fdplate.solvers.single import SingleSolver
from fdplate.solvers.sparse_factor import floor_solver

TEXT = (CASES / "flat-plate.toml").read_text()
MESHES = (1400, 1000, 700, 600, 500, 400, 300, 250, 200, 170, 140, 100, 70, 50)
PATIENCE = 40
"""Seconds for one solve, after which no finer mesh is tried."""
PEERS = {"openseespy": peers.opensees, "scikit-fem": peers.scikit_fem, "PyNiteFEA": peers.pynite}


def case(mesh: int) -> dict[str, Any]:
    return tomllib.loads(TEXT.replace("100 mm", f"{mesh} mm"))


def ours(data: dict[str, Any]) -> peers.Answer:
    found = fdplate.solve(data)
    probes = [[probe[name] for name in ("w", "mx", "my")] for probe in found["probes"]]
    return np.array(probes), np.array([column["force"] for column in found["reactions"].values()])


def error(answer: peers.Answer) -> float:
    """The worst of deflections, of moments beside the largest, and of reactions."""
    with (CASES.parent / "tests/data/shell-floors.csv").open() as file:
        values = [float(row[3]) for row in csv.reader(file) if row[0] == "flat-plate"]
    probes, forces = np.reshape(values[:9], (3, 3)), np.array(values[9:])
    scales = np.where([True, False, False], probes, np.abs(probes[:, 1:]).max())
    return float(
        max(np.abs((answer[0] - probes) / scales).max(), np.abs(answer[1] / forces - 1).max())
    )


def time_to_one_per_cent(
    prepare: Callable[[int], Callable[[], peers.Answer]],
) -> tuple[int, float, float]:
    for mesh in MESHES:
        solve, started = prepare(mesh), time.perf_counter()
        found = error(solve())
        seconds = time.perf_counter() - started
        if found <= 0.01 or seconds > PATIENCE:
            break
    return mesh, found, quickest(solve) if seconds < 3 else seconds


def beside_peers() -> None:
    found = {"fdplate": time_to_one_per_cent(lambda mesh: partial(ours, case(mesh)))}
    for name, peer in PEERS.items():
        try:
            title = f"{name} {metadata.version(name)}"
        except metadata.PackageNotFoundError:
            print(f"{name} is not installed.\n")
            continue
        found[title] = time_to_one_per_cent(
            lambda mesh: partial(peer, peers.Problem(floor_model(read_case(case(mesh)))))  # noqa: B023
        )
    rows = [
        [name, mesh, f"{error:.2%}", f"{seconds:.3f}", f"{seconds / found['fdplate'][2]:.1f}"]
        for name, (mesh, error, seconds) in found.items()
    ]
    table(["Program", "Mesh, mm", "Worst error", "Seconds", "× fdplate"], rows)


def growth() -> None:
    rows = []
    for mesh in (100, 32):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "floor.toml")
            path.write_text(TEXT.replace("100 mm", f"{mesh} mm"))
            run = command("solve", path, repeat=3)
        model = floor_model(read_case(case(mesh)))
        system = model.analog.system
        sparse = quickest(partial(floor_solver, system, Cpu()), 2)
        banded = quickest(partial(SingleSolver, system, {}, Cpu()), 2)
        figures = f"{run.seconds:.2f}", f"{run.megabytes:,.0f}", f"{sparse:.2f}", f"{banded:.2f}"
        rows.append([mesh, f"{model.size.nodes:,}", *figures])
    table(
        ["Mesh, mm", "Nodes", "Command, s", "Peak MB", "Sparse factor, s", "Banded factor, s"], rows
    )


def main() -> None:
    warnings.simplefilter("ignore", fdplate.FdplateWarning)
    with threadpool_limits(1):
        print("### A floor, to 1 %\n")
        beside_peers()
        print("### A floor, as the mesh is refined\n")
        growth()


if __name__ == "__main__":
    main()
