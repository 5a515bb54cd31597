"""Finding where today's results depart from the release's. An addition is no departure."""

import re
from collections import Counter, defaultdict
from functools import cache
from typing import Any, NamedTuple

import pytest
from corrections import CORRECTIONS

# The first entry that matches gives the tolerance, as a share of the largest number of a kind.
# Cracked deflection needs no entry: its passes repeat to rounding, though they stop at 1e-3.
TOLERANCES = [
    # The cone solver stops at a gap of 1e-7. The optimum is flat, so where the steel goes is
    # known only to about the root of that.
    (r"reinforce/.*method=.*", r"(?!volume\.total).*", 1e-3),
    (r"reinforce/.*method=.*|collapse/.*", r".*", 1e-5),
    (r"open/.*", r".*", 1e-9),
    (r".*", r".*", 1e-6),
]
# Rounding decides these, so they need only stay small.
RESIDUALS = [
    (r"iterations\[.*\]\.residual", 1e-3),
    (r".*statics_residual(\.values.*)?", 1e-6),
]
# These say how a file was made, and so need only be there in a new one.
_PROVENANCE = r"attrs\.(fdplate_version|format_version|fingerprint|method|backend|warnings)"
# On a symmetric slab rounding picks among equal peaks. These are the lengths to mirror within.
_MIRRORS = {
    "beams": (19.5072, 10.9728),
    "check-flat-plate": (16.4592, 12.8016),
    "check-walls": (18, 18),
    "deflection": (19, None),
    "flat-plate": (19, None),
    "panel": (1, 1.5),
    "reinforced": (12, 12),
    "yield-lines": (None, 1.5),
}
_PEAK = r"(max_deflection|panels\[.*\])\.at|mechanism\.peak"
_TIED = r"redistribution\.(face|frame|span|section|strip|along)"
_IDENTITY = (
    "method", "mechanism", "name", "frame", "span", "joint", "panel", "direction", "section",
    "strip", "along", "layer", "column", "around", "where", "load",
)  # fmt: skip
# Numbers that share a scale, since symmetry can leave any one of them as mere rounding.
_KINDS = [
    (r"\[.*?\]", "[]"),
    (r"\b(reactions|beams)\.[^.]+\.", r"\1."),
    (r"\b(mx|my|mxy)(?=\b|_field)", "m"),
    (r"\b(force|moment_[xy]|(max|min)_(moment|shear|torque)|sagging|hogging|torsion)$", "action"),
    (r"(?<=strips\[\]\.)(total|column|middle|beam)$", "moment"),
    (r"\b(moment|column_share|beam_share)\.(exterior|midspan|interior)", r"\1"),
    (r"\b(top|bottom)(_[xy])?\b", "layer"),
]
_NEGLIGIBLE = 1e-12
ABSENT = "<absent>"


class Difference(NamedTuple):
    path: str
    released: Any
    today: Any

    def __str__(self):
        return f"{self.path}: released {self.released!r:.150}, today {self.today!r:.150}"


def differences(run_id, released, today):
    pairs = list(_pairs(_labelled(released), _labelled(today), ""))
    scales = defaultdict(float)
    for path, old, _ in pairs:
        if isinstance(old, float):
            scales[_kind(path)] = max(scales[_kind(path)], abs(old))
    return [pair for pair in pairs if not _agrees(run_id, *pair, scales)]


def excuses(correction, run_id, path=None):
    def matches(pattern, text):
        return re.fullmatch(".*".join(map(re.escape, pattern.split("*"))), text) is not None

    return matches(correction.runs, run_id) and (path is None or matches(correction.paths, path))


def assert_kept(run_id, found):
    left = [d for d in found if not any(excuses(c, run_id, d.path) for c in CORRECTIONS)]
    assert not left, "\n  ".join([f"{run_id} differs in {len(left)} places:", *map(str, left[:12])])


@cache
def _kind(path):
    for pattern, replacement in _KINDS:
        path = re.sub(pattern, replacement, path)
    return path


def _agrees(run_id, path, old, new, scales):
    # A count must stay whole, but a measure that happened to be whole need not.
    if type(old) is int and type(new) is float and "span_depth" in path:
        old = float(old)
    if type(old) is type(new) and old == new:
        return True
    if new is ABSENT:
        return False
    if re.fullmatch(f"{_PROVENANCE}|{_TIED}", path) and not run_id.startswith("open/"):
        return type(old) is type(new)
    if re.fullmatch(_PEAK, path) and isinstance(new, list) and len(new) == 2:
        return _folded(run_id, new) == pytest.approx(_folded(run_id, old), abs=1e-6)
    if not (isinstance(old, float) and isinstance(new, float)):
        return False
    for paths, most in RESIDUALS:
        if re.fullmatch(paths, path):
            return abs(new) <= max(most, abs(old))
    share = next(s for r, p, s in TOLERANCES if re.fullmatch(r, run_id) and re.fullmatch(p, path))
    return abs(new - old) <= share * scales[_kind(path)] + _NEGLIGIBLE


def _folded(run_id, place):
    lengths = _MIRRORS.get(run_id.split("/")[1], (None, None))
    near = [min(at, span - at) if span else at for at, span in zip(place, lengths, strict=True)]
    return sorted(near) if lengths[0] and lengths[0] == lengths[1] else near


def _labelled(result):
    """A check's `comparison` runs parallel to its rows, so it borrows their names."""
    if not isinstance(result.get("comparison"), dict):
        return result
    comparison = dict(result["comparison"])
    for key in {"rows", "panels"} & set(comparison) & set(result):
        comparison[key] = [
            {name: row[name] for name in _identity([row])} | compared
            for row, compared in zip(result[key], comparison[key], strict=True)
        ]
    return result | {"comparison": comparison}


def _pairs(old, new, path):
    """Every released value beside today's."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from _pairs(value, new.get(key, ABSENT), f"{path}.{key}" if path else key)
    elif not (isinstance(old, list) and isinstance(new, list)) or re.fullmatch(_PEAK, path):
        yield Difference(path, old, new)
    elif path.rpartition(".")[2] in ("warnings", "notes"):
        if not all(isinstance(item, str) for item in new):
            yield Difference(path, "a list of text", new)
    elif all(isinstance(item, dict) for item in old + new):
        yield from _row_pairs(old, new, path)
    elif all(isinstance(item, str) for item in old + new) and not path.endswith(".values"):
        remaining = iter(new)
        if not all(item in remaining for item in old):
            yield Difference(path, old, new)
    elif len(old) != len(new):
        yield Difference(f"{path}.length", len(old), len(new))
    else:
        for index, items in enumerate(zip(old, new, strict=True)):
            yield from _pairs(*items, f"{path}[{index}]")


def _identity(rows):
    return [key for key in _IDENTITY if any(isinstance(row.get(key), str) for row in rows)]


def _row_pairs(old, new, path):
    keys = _identity(old)

    def by_name(rows):
        seen, named = Counter(), {}
        for row in rows:
            name = " ".join(str(row[key]) for key in keys if key in row)
            named[f"{name} #{seen[name]}".strip() if seen[name] or not name else name] = row
            seen[name] += 1
        return named

    old, new = by_name(old), by_name(new)
    for name, row in old.items():
        yield from _pairs(row, new.get(name, ABSENT), f"{path}[{name}]")
    before, after = [name for name in old if name in new], [name for name in new if name in old]
    if before != after:
        yield Difference(f"{path}.order", before, after)
