"""The runs whose results are pinned, and how each becomes plain data."""

import gzip
import json
import re
import shutil
import tomllib
from functools import cache
from pathlib import Path

import numpy as np
from typer.testing import CliRunner

import fdplate
from fdplate.cli.commands import app

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data" / "released"
# Copies, so that the examples in cases/ are free to change.
CASES = DATA / "cases"

FRAME_CODES = ("aci318-14", "aci318-83", "aci318-71")
PANEL_CODES = ("aci318-63", "bs8110", "cp114", "classical")
LAWS = ("ec2", "branson", "aci318-19", "bs8110")
_FORMAT_1 = ("floor", "sweep")
_MOST_VALUES = 2000

_FLOOR = {
    "floor": {
        "x_spans": ["4 m", "5 m"], "y_spans": ["4 m"], "thickness": "180 mm", "E": "30 GPa",
        "unit_weight": "24 kN/m^3", "fc": "30 MPa", "fy": "500 MPa", "mesh": "1 m",
    },
    "walls": [{"on": "all"}],
    "loads": [{"case": "live", "pressure": "8 kPa"}],
    "probes": [{"at": ["6 m", "2 m"]}],
}  # fmt: skip
_SWEPT_FLOOR = _FLOOR | {"sweep": {"thickness": ["140 mm", "180 mm"]}}
_BARS = [
    {"layer": layer, "area": "565 mm^2/m", "depth": "150 mm"}
    for layer in ("bottom_x", "bottom_y", "top_x", "top_y")
]
_STRIP = {"strip": {"divisions": 8, "H2": 1, "R": 0.5, "K": 2}}
_SWEPT_STRIP = _STRIP | {"sweep": {"H1": [0.5, 1, 2]}}
_PANEL = {"panel": {"divisions": 8}, "probes": [{"at": [0.5, 0.5]}]}

WRITERS = {
    "floor-solve": lambda path: fdplate.solve(_FLOOR, path, envelope=True),
    "panel-solve": lambda path: fdplate.solve(_PANEL, path),
    "strip-solve": lambda path: fdplate.solve(_STRIP, path),
    "floor-sweep": lambda path: fdplate.sweep(_SWEPT_FLOOR, path, backend="cpu"),
    "panel-sweep": lambda path: fdplate.sweep(
        _PANEL | {"sweep": {"aspect": [1, 1.5]}}, path, backend="cpu"
    ),
    "table-sweep": lambda path: fdplate.sweep(CASES / "table.toml", path, backend="cpu"),
    "checked-sweep": lambda path: fdplate.check(_SWEPT_STRIP, "aci318-71", path),
    "deflection-sweep": lambda path: fdplate.deflect(_SWEPT_FLOOR | {"reinforcement": _BARS}, path),
}


def stored_files():
    old = {f"format-1-{name}": DATA.parent / "format-1" / f"{name}.h5" for name in _FORMAT_1}
    return {name: DATA / f"{name}.h5" for name in WRITERS} | old


def _listed():
    """Each run as `command/case/option=value/...`. `mesh` replaces the case's own, in mm."""
    for path in sorted(CASES.glob("*.toml")):
        name, case = path.stem, tomllib.loads(path.read_text(encoding="utf-8"))
        yield f"solve/{name}"
        codes = FRAME_CODES * ("panel" not in case) + PANEL_CODES * ("strip" not in case)
        if "strip" in case and "sweep" in case:
            yield f"sweep/{name}"
            if name != "million":
                yield from (f"check-sweep/{name}/code={code}" for code in codes)
            continue
        yield from (f"check/{name}/code={code}" for code in codes)
        if "strip" in case:
            continue
        mesh = "/mesh=250" * (name == "drops-opening")
        yield f"reinforce/{name}{mesh}"
        yield f"reinforce/{name}/zones=strips{mesh}"
        if any(load["case"] == "live" for load in case.get("loads", ())):
            yield f"solve/{name}/envelope"
            yield f"solve/{name}/pattern=checkerboard-1"
        if "reinforcement" in case:
            yield from (f"deflect/{name}/law={law}" for law in LAWS)
    yield from (
        "solve/panel/converge",
        "solve/strip/converge",
        "solve/reinforced/converge/mesh=750",
        "solve/reinforced/combination=strength",
        "reinforce/reinforced/zones=whole/fields",
        "reinforce/panel/method=plastic",
        "reinforce/panel/method=strip",
        "reinforce/reinforced/method=plastic/mesh=1000",
        "reinforce/reinforced/method=strip/mesh=1000",
        "collapse/yield-lines",
        "collapse/reinforced",
        "collapse/reinforced/combination=strength/pattern=checkerboard-1/factored",
        "collapse/deflection/mesh=750",
        "collapse/panel/design=elastic",
        "deflect/check-flat-plate/mesh=500",
        "sweep/deflection",
        "deflect-sweep/deflection/mesh=750",
    )
    yield from (f"write/{name}" for name in WRITERS)
    yield from (f"open/{name}" for name in stored_files())


RUNS = list(_listed())


def run(run_id, folder, released=None):
    """A run's results. Of a dataset, only the labels that `released` has are kept."""
    command, name, options = _parsed(run_id)
    output = folder / "output.h5"
    if command == "open":
        return _stored(stored_files()[name], released)
    if command == "write":
        if hasattr(written := WRITERS[name](output), "close"):
            written.close()
        return _stored(output, released)
    if command.endswith("-sweep"):
        # Only the command line gives the JSON of these.
        printed = run_command(run_id, folder, "-o", output)
        if "output" in printed:
            printed["output"] = Path(printed["output"]).name
        return {"json": printed, **_stored(output, released)}
    case = _case_file(name, options.pop("mesh", None), folder)
    if command == "sweep":
        fdplate.sweep(case, output, backend="cpu", workers=1).close()
        return _stored(output, released)
    return getattr(fdplate, command)(case, **options).to_dict()


def run_command(run_id, folder, *more):
    command, name, options = _parsed(run_id)
    words = [command.removesuffix("-sweep"), _case_file(name, options.pop("mesh", None), folder)]
    words += [f"--{key}" if value is True else f"--{key}={value}" for key, value in options.items()]
    done = CliRunner().invoke(app, [*map(str, (*words, *more)), "--json"], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


def _parsed(run_id):
    command, name, *words = run_id.split("/")
    pairs = (word.partition("=") for word in words)
    return command, name, {key: value or True for key, _, value in pairs}


def _case_file(name, mesh, folder):
    path = CASES / f"{name}.toml"
    if mesh is None:
        return path
    copy = Path(shutil.copy(path, folder))
    text = re.sub(r"(?m)^mesh = .*", f'mesh = "{mesh} mm"', path.read_text(encoding="utf-8"))
    copy.write_text(text, encoding="utf-8")
    return copy


def _stored(path, released):
    with fdplate.load(path) as data:
        # A new method or section is a new label along an axis, and so only an addition.
        for name, labels in (released or {}).get("labels", {}).items():
            if name in data.indexes and set(labels) < set(data[name].values):
                data = data.isel({name: np.flatnonzero(np.isin(data[name].values, labels))})
        return {
            "labels": {
                name: data[name].values.tolist()
                for name in data.indexes
                if data[name].dtype.kind in "UO"
            },
            "attrs": _attributes(data.attrs),
            "variables": {
                name: _variable(variable, name in data.coords)
                for name, variable in data.variables.items()
            },
        }


def _variable(variable, is_coordinate):
    values = variable.values.ravel()
    if values.size > _MOST_VALUES:
        # An irrational stride falls in step with no axis.
        places = np.arange(_MOST_VALUES // 10) * (5**0.5 - 1) / 2 % 1
        values = values[np.sort((places * values.size).astype(int))]
    if values.dtype.kind == "f":
        values = [value if np.isfinite(value) else str(value) for value in values.tolist()]
    return {
        "dims": " ".join(variable.dims),
        "shape": str(variable.shape),
        "type": "text" if variable.dtype.kind in "UO" else variable.dtype.name,
        "is_coordinate": is_coordinate,
        "attrs": _attributes(variable.attrs),
        "values": values if isinstance(values, list) else values.tolist(),
    }


def _attributes(attributes):
    return {key: np.asarray(value).tolist() for key, value in attributes.items()}


@cache
def pins(name):
    return json.loads(gzip.decompress((DATA / f"{name}.json.gz").read_bytes()))


def pinned(run_id):
    return pins(run_id.partition("/")[0])[run_id]
