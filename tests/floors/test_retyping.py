"""The same concrete gives the same answer, however it is typed."""

import os
from functools import cache

import numpy as np
import pytest
import retyping
from retyping import random_floor, typed

import fdplate

pytestmark = pytest.mark.slow

KINDS = ("missing column", "lone column", "notch", "drops", "beams", "wall and columns", "walls")
SEEDS = range(int(os.environ.get("FDPLATE_SEEDS", "1")))
RETYPINGS = [
    lambda floor: retyping.with_a_notch_for_an_edge(retyping.by_coordinates(floor)),
    lambda floor: retyping.turned(retyping.with_spare_lines(floor)),
]
SUPPORTS = ("flat", "one-way", "two-way", "cantilever", "irregular")
TOLERANCES = {"panels": 5e-3, "collapse": 1e-4}
"""The cracking iteration and the cone solver stop sooner than the others, which are exact."""


def answers(case, copies=1):
    """Tables of numbers that do not depend on names, order or direction."""
    solved, checked = fdplate.solve(case), fdplate.check(case, "aci318")
    steel, deflected = fdplate.reinforce(case), fdplate.deflect(case)
    return {
        "deflection": [[solved["max_deflection"]["w"]]],
        "reactions": [[r["force"]] for n, r in solved["reactions"].items() if "wall" not in n],
        "strips": [
            [row["section"] == "midspan", row["width"], row["column_width"]]
            + [row[strip] / 1e5 for strip in ("total", "column", "beam")]
            for row in solved["strips"]
        ],
        "elastic": [[row["elastic"]] for row in checked["rows"]],
        "hand": [[row["efm"]] for row in checked["rows"] if row["efm"] is not None],
        "thickness": [
            [row["minimum"], row["thickness"]] for row in checked["working"]["thickness"]
        ],
        "volume": [[copies * steel["volume"]["total"]]],
        "steel": [
            [row["width"], 1e3 * row["top"]["area"], 1e3 * row["bottom"]["area"]]
            for row in steel["strips"]
        ],
        "punching": [[row["utilisation"] or 0, row["perimeter"] or 0] for row in steel["punching"]],
        "collapse": [[fdplate.collapse(case)["load_factor"]]],
        "panels": [
            [SUPPORTS.index(panel["support"]), panel["span"], 1e3 * panel["long_term"]]
            for panel in deflected["panels"]
        ],
    }


@cache
def as_first_typed(kind, seed):
    return answers(typed(random_floor(kind, seed)))


def assert_same(found, expected, *, same_count=True, least_limit=1e-6):
    """Each row of a table has its like in the other. A hand method may decline."""
    for name, rows in expected.items():
        if not rows or (name == "hand" and not found[name]):
            assert name == "hand" or not found[name]
            continue
        one, other = np.array(found[name], dtype=float), np.array(rows, dtype=float)
        gaps = np.abs(one[:, None] - other).max(axis=2) / (np.abs(other).max() or 1)
        limit = max(TOLERANCES.get(name, 0), least_limit)
        assert gaps.min(axis=1).max() < limit, (name, one[gaps.min(axis=1).argmax()])
        assert gaps.min(axis=0).max() < limit, (name, other[gaps.min(axis=0).argmax()])
        assert len(one) == len(other) or not same_count, name


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_retyping_changes_no_result(kind, seed):
    floor = random_floor(kind, seed)
    for retype in RETYPINGS:
        # A cell on the diagonal between two equal panels can be loaded with either of them.
        limit = 1e-2 if kind in ("lone column", "wall and columns") else 1e-6
        assert_same(answers(typed(retype(floor))), as_first_typed(kind, seed), least_limit=limit)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_drop_may_be_typed_as_a_zone(seed):
    zones = typed(random_floor("drops", seed), drops="zones")
    assert_same(answers(zones), as_first_typed("drops", seed))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("kind", "beyond"),
    [("drops", 0), ("beams", 0), ("notch", 6), ("missing column", 0), ("walls", 5)],
)
def test_a_half_gives_what_the_whole_does(kind, beyond, seed):
    """Under dead load: a half cannot take the patterns that differ on its two sides."""
    half, whole = retyping.halved(random_floor(kind, seed), beyond)
    found, expected = answers(typed(half, live=0), copies=2), answers(typed(whole, live=0))
    assert_same(found, expected, same_count=False)


@pytest.mark.parametrize("kind", ["missing column", "walls"])
def test_on_another_mesh_the_results_move_no_more_than_refining_it_does(kind):
    def results(floor, mesh):
        case = typed(floor)
        case["floor"]["mesh"] = mesh
        totals = [row["total"] for row in fdplate.solve(case)["strips"]]
        return np.array([min(totals), max(totals), fdplate.reinforce(case)["volume"]["total"]])

    floor = random_floor(kind, 0)
    first, finer = results(floor, "470 mm"), results(floor, "235 mm")
    odd = retyping.replace(floor, lines=tuple(sorted({*v, 3.25}) for v in floor.lines))
    mesh_error = np.abs(first / finer - 1).max()
    assert np.abs(results(odd, "470 mm") / first - 1).max() < mesh_error < 0.05
