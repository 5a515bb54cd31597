"""Random floors, described by coordinates alone, and the ways to type each one.

Every length is a multiple of the mesh, so that all the typings of a floor share one mesh.
"""

from dataclasses import dataclass, field, replace
from itertools import pairwise, product

import numpy as np

CELL = 0.4
LAYERS = ("bottom_x", "bottom_y", "top_x", "top_y")


@dataclass(frozen=True)
class Concrete:
    """In cells. A line is (axis, offset, from, to), and a box is (x0, x1, y0, y1)."""

    lines: tuple
    overhang: dict
    columns: list = field(default_factory=list)
    walls: list = field(default_factory=list)
    beams: list = field(default_factory=list)
    drops: list = field(default_factory=list)
    openings: list = field(default_factory=list)
    symmetric: tuple = ()


def random_floor(kind, seed):
    rng = np.random.default_rng(seed)
    xs = np.cumsum([0, *rng.choice([12, 14], 2)]).tolist()
    ys = np.cumsum([0, 10, int(rng.choice([10, 12]))]).tolist()
    overhang = {"x0": int(rng.choice([1, 4])), "x1": 1, "y0": 1, "y1": int(rng.choice([1, 3]))}
    floor, every = Concrete((xs, ys), overhang), list(product(xs, ys))
    if kind == "missing column":
        every.remove([(xs[1], ys[1]), (xs[1], ys[0]), (xs[2], ys[1])][rng.integers(3)])
    if kind == "lone column":
        every.append((int(rng.choice([6, 8])), ys[1] + int(rng.choice([4, 6]))))
    if kind == "notch":
        every.remove((xs[0], ys[2]))
        floor.openings.append((-overhang["x0"], xs[1] - 1, ys[1] + 1, ys[2] + overhang["y1"]))
    if kind == "drops":
        floor.drops.extend((x - 3, x + 3, ys[1] - 2, ys[1] + 2) for x in xs[1:])
    if kind == "beams":
        floor.beams.extend((0, y, 0, xs[-1]) for y in ys)
        floor.beams.extend((1, x, 0, ys[-1]) for x in (*xs, 6))
    if kind == "wall and columns":
        every = [(x, y) for x, y in every if x != xs[1] or y == ys[2]]
        floor.walls.append((1, xs[1], 0, int(rng.choice([8, 10]))))
    if kind == "walls":
        every = []
        floor.walls.extend((1, x, -1, ys[-1] + overhang["y1"]) for x in xs)
        floor.walls.append((0, ys[int(rng.integers(2))], 0, xs[1]))
    return replace(floor, columns=every)


def halved(floor, beyond):
    """Symmetric about its last line along x, or about a line `beyond` that; and the whole of it."""
    mirror = floor.lines[0][-1] + beyond

    def both(parts, image):
        return sorted({*parts, *map(image, parts)})

    def line(part):
        axis, offset, start, end = part
        if axis:
            return axis, 2 * mirror - offset, start, end
        return axis, offset, 2 * mirror - end, 2 * mirror - start

    def box(part):
        return 2 * mirror - part[1], 2 * mirror - part[0], *part[2:]

    xs = floor.lines[0]
    half = replace(floor, overhang=floor.overhang | {"x1": beyond}, symmetric=("x1",))
    whole = Concrete(
        (both(xs, lambda x: 2 * mirror - x), floor.lines[1]),
        floor.overhang | {"x1": floor.overhang["x0"]},
        both(floor.columns, lambda at: (2 * mirror - at[0], at[1])),
        *(both(parts, line) for parts in (floor.walls, floor.beams)),
        *(both(parts, box) for parts in (floor.drops, floor.openings)),
    )
    return half, whole


def turned(floor):
    """Through 90° anticlockwise."""
    (xs, ys), top, reach = floor.lines, floor.lines[1][-1], floor.overhang

    def line(axis, offset, start, end):
        return (0, offset, top - end, top - start) if axis else (1, top - offset, start, end)

    def box(x0, x1, y0, y1):
        return top - y1, top - y0, x0, x1

    return Concrete(
        (sorted(top - y for y in ys), xs),
        {"x0": reach["y1"], "x1": reach["y0"], "y0": reach["x0"], "y1": reach["x1"]},
        [(top - y, x) for x, y in floor.columns],
        *([line(*part) for part in parts] for parts in (floor.walls, floor.beams)),
        *([box(*part) for part in parts] for parts in (floor.drops, floor.openings)),
    )


def by_coordinates(floor):
    return replace(floor, lines=tuple([0, lines[-1]] for lines in floor.lines))


def with_spare_lines(floor):
    return replace(floor, lines=tuple(sorted({*lines, 4, lines[-1] - 2}) for lines in floor.lines))


def with_a_notch_for_an_edge(floor):
    """A longer slab, with the extra part cut away again."""
    edge, (_, ys), reach = floor.lines[0][-1] + floor.overhang["x1"], floor.lines, floor.overhang
    cut = (edge, edge + 4, -reach["y0"], ys[-1] + reach["y1"])
    return replace(floor, overhang=reach | {"x1": reach["x1"] + 4}, openings=[*floor.openings, cut])


def typed(floor, *, drops="drops", live=3.0):
    """As a case. Whatever stands on a grid line is given by that line's name."""
    xs, ys = floor.lines
    names = dict(zip(xs, "ABCDEFGH", strict=False)), {y: str(k + 1) for k, y in enumerate(ys)}

    def m(cells):
        return f"{cells * CELL:.1f} m"

    def place(x, y):
        return names[0][x] + names[1][y] if x in xs and y in ys else [m(x), m(y)]

    def line(axis, offset, start, end):
        named = names[1 - axis].get(offset)
        where = {"on": named} if named else {"yx"[axis]: m(offset)}
        return where | {"from": m(start), "to": m(end)}

    def box(x0, x1, y0, y1):
        return {"x": [m(x0), m(x1)], "y": [m(y0), m(y1)]}

    slab = {
        **{f"{a}_spans": [m(q - p) for p, q in pairwise(v)] for a, v in (("x", xs), ("y", ys))},
        "overhang": {side: m(reach) for side, reach in floor.overhang.items()},
        "symmetric": list(floor.symmetric),
        "thickness": "240 mm",
        "E": "30 GPa",
        "fc": "30 MPa",
        "fy": "420 MPa",
        "unit_weight": "24 kN/m^3",
        "mesh": m(1),
    }
    loads = {"dead": 3.0 - live + 1, "live": live}
    return {
        "floor": slab,
        "columns": [
            {"at": [place(*at)], "size": m(2), "height_below": "3 m"} for at in floor.columns
        ],
        "walls": [line(*wall) for wall in floor.walls],
        "beams": [line(*beam) | {"width": "0.3 m", "depth": "0.7 m"} for beam in floor.beams],
        drops: [box(*drop) | {"thickness": "360 mm"} for drop in floor.drops],
        "openings": [box(*opening) for opening in floor.openings],
        "loads": [{"case": case, "pressure": f"{q} kPa"} for case, q in loads.items() if q],
        "reinforcement": [{"layer": k, "area": "900 mm^2/m", "depth": "200 mm"} for k in LAYERS],
        "deflection": {"law": "aci318-19"},
    }
