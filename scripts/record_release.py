"""Records what tests/released holds the code to, from whichever fdplate is imported.

Run it on a release, and never to make a failing test pass:

    PYTHONPATH=path/to/release python scripts/record_release.py

A stored file that is already there is kept, since its age is what it tests.
"""

import gzip
import json
import sys
import tempfile
import time
import warnings
from collections import defaultdict
from pathlib import Path

import fdplate

sys.path.append(str(Path(__file__).parent.parent / "tests" / "released"))

import release_interface
from release_runs import DATA, RUNS, WRITERS, run


def save(name: str, content: object) -> None:
    # Twelve figures are more than any test compares, and the rest would not compress.
    rounded = json.loads(json.dumps(content), parse_float=lambda text: float(f"{float(text):.12g}"))
    text = json.dumps(rounded, separators=(",", ":"), allow_nan=False)
    (DATA / f"{name}.json.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def main() -> None:
    warnings.simplefilter("ignore", fdplate.FdplateWarning)
    source = Path(fdplate.__file__).parent.parent
    print(f"Recording fdplate {fdplate.__version__} from {source}")
    schema = json.loads((source / "docs" / "case.schema.json").read_text(encoding="utf-8"))
    interface = {
        "python": release_interface.python_names(),
        "commands": release_interface.commands(),
        "case": release_interface.case_keys(schema),
        "info": fdplate.info(),
    }
    # The rest of `info` depends on the machine.
    interface["info"] = {
        key: ["available", "reason", *(value if key == "cpu" else ())]
        if isinstance(value, dict)
        else []
        for key, value in interface["info"].items()
    }
    save("interface", interface)
    for name, write in WRITERS.items():
        if not (DATA / f"{name}.h5").exists():
            write(DATA / f"{name}.h5")
    results: dict[str, dict[str, object]] = defaultdict(dict)
    for run_id in RUNS:
        started = time.process_time()
        with tempfile.TemporaryDirectory() as folder:
            results[run_id.partition("/")[0]][run_id] = run(run_id, Path(folder))
        print(f"{time.process_time() - started:5.2f} s  {run_id}", flush=True)
    for command, content in results.items():
        save(command, content)


if __name__ == "__main__":
    main()
