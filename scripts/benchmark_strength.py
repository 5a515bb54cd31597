"""Time `verify`, `reinforce` and `collapse` beside `solve`, and show the effect of the mesh.

Run `python scripts/benchmark_strength.py`, or add `times` or `mesh` for one table.
"""

import subprocess
import sys
import tempfile
import time
import tomllib
import warnings
from pathlib import Path

from fdplate.api.strength import collapse, reinforce
from fdplate.errors import FdplateWarning

CASE = Path(__file__).parent.parent / "cases" / "flat-plate.toml"
CAPACITY = """
[capacity]
bottom_x = "40 kN*m/m"
bottom_y = "40 kN*m/m"
top_x = "80 kN*m/m"
top_y = "80 kN*m/m"
"""
COMMANDS = (
    "verify",
    "reinforce",
    "reinforce --method plastic",
    "reinforce --method strip",
    "collapse",
)
MESHES = ("400 mm", "280 mm", None, "140 mm")
"""None is the mesh that the commands choose."""


def seconds(command: str, case: Path, repeats: int) -> float:
    """The best time of the whole command, start-up included."""
    found = []
    for _ in range(repeats):
        started = time.perf_counter()
        arguments = [sys.executable, "-m", "fdplate", *command.split(), str(case), "--json"]
        subprocess.run(arguments, check=True, capture_output=True)
        found.append(time.perf_counter() - started)
    return min(found)


def print_times(text: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder) / CASE.name
        case.write_text(text, encoding="utf-8")
        baseline = seconds("solve", case, 3)
        print(f"| {CASE.name} | Seconds | Times `solve` |\n|---|---|---|")
        print(f"| `solve` | {baseline:.2f} | 1.0 |")
        for command in COMMANDS:
            taken = seconds(command, case, 1)
            print(f"| `{command}` | {taken:.2f} | {taken / baseline:.1f} |", flush=True)


def print_meshes(text: str) -> None:
    print("| `design.mesh` | Lines | Bracket | Plastic steel (m³) |\n|---|---|---|---|")
    for mesh in MESHES:
        case = tomllib.loads(text) | {"design": {"mesh": mesh} if mesh else {}}
        with warnings.catch_warnings(action="ignore", category=FdplateWarning):
            found, steel = collapse(case), reinforce(case, method="plastic")["volume"]["total"]
        (nx, ny), (low, high) = found["mesh"]["lines"], found["bracket"]
        row = mesh or "default", f"{nx} × {ny}", f"{low:.3f} to {high:.3f}", f"{steel:.4f}"
        print(f"| {' | '.join(row)} |", flush=True)


def main(tables: tuple[str, ...] = ("times", "mesh")) -> None:
    text = CASE.read_text(encoding="utf-8") + CAPACITY
    for table in tables:
        {"times": print_times, "mesh": print_meshes}[table](text)
        print()


if __name__ == "__main__":
    if sys.argv[1:]:
        main(tuple(sys.argv[1:]))
    else:
        main()
