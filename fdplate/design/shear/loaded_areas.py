"""Everything that can punch through a floor: columns, drops, walls' ends, and loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from scipy import sparse
from shapely import Geometry

from fdplate.arrays import Floats
from fdplate.design.shear.basis import WALL_END, ShearBasis
from fdplate.design.shear.beam_shares import left_to_slab
from fdplate.design.shear.gauges import Term
from fdplate.design.shear.perimeters import offset, weight_of
from fdplate.floor.geometry import ROUNDING, bounds_of, polygons, rectangle, sides_of
from fdplate.floor.supports import Support
from fdplate.results.shear import PunchedShape

WALL_THICKNESS = 0.2
"""In metres, for a wall that is given none."""
_TOUCH = 10 * ROUNDING


@dataclass(frozen=True, eq=False)
class LoadedArea:
    name: str
    around: PunchedShape
    shape: Geometry
    columns: Sequence[Support] = ()
    """Whose reactions it passes to the slab."""
    walls: Geometry | None = None
    """The lengths of wall whose reactions it passes."""
    loads: Sequence[Geometry] = ()
    """The footprints of the loads that stand on it."""
    slab_shares: tuple[float, float, float] = (1.0, 1.0, 1.0)
    """What beams leave of the force and of the two moments."""
    within: Geometry | None = None
    """The thickening that it stands in, if there is a section round that too."""
    ineffective: Geometry | None = None
    """Where a wall runs on, so that there is no section."""
    weight: float = 1.0
    parts: Sequence["LoadedArea"] = ()
    """Those that share this section."""
    notes: list[str] = field(default_factory=list)

    @property
    def origin(self) -> Floats:
        """What moments are taken about."""
        return np.mean(bounds_of(self.shape), axis=1)


def loaded_areas(basis: ShearBasis) -> list[LoadedArea]:
    """Each comes after any whose section it shares."""
    columns = [_column(basis, s) for s in basis.structure.supports if s.kind == "column"]
    loads = list(_loads(basis))
    free = [area for area in columns if area.walls is None and max(area.slab_shares) > 0]
    walls = list(_walls(basis))
    short = [area for area in walls if area.around == "wall"]
    shared = [*_shared(basis, [*free, *short]), *_shared(basis, loads)]
    inner = [*free, *loads, *walls]
    drops = [
        _joined(f"{' + '.join(dict.fromkeys(a.name for a in own))}", "drop", shape, own)
        for shape in punching_drops(basis)
        if (own := [area for area in inner if _stands_in(area, shape, basis)])
    ]
    by_size = sorted((drop.shape for drop in drops), key=lambda shape: shape.area)

    def placed(area: LoadedArea) -> LoadedArea:
        larger = (s for s in by_size if s is not area.shape and _stands_in(area, s, basis))
        return replace(area, within=next(larger, None))

    firsts = set(basis.structure.columns)
    found: list[LoadedArea] = []
    for area in columns:
        if area.columns[0] in firsts:
            found += [area, *(d for d in drops if d.parts[0] is area)]
    rest = [*walls, *loads, *shared, *(d for d in drops if d.parts[0].around != "column")]
    rest += _shared(basis, [d for d in drops if d.columns], must_overlap=True)
    modelled = rectangle(basis.geometry.extent)
    found += [area for area in rest if modelled.dwithin(area.shape.centroid, _TOUCH)]
    return list(map(placed, found))


def punching_drops(basis: ShearBasis) -> list[Geometry]:
    """The thickenings that are small enough to punch through as a whole."""
    return [drop.region.shape for drop in basis.structure.drops if not drop.is_band]


def actions(basis: ShearBasis, area: LoadedArea, region: Geometry) -> list[list[Term]]:
    """The upward force on the slab inside a section, and its two moments about the origin."""
    found: list[list[Term]] = [[], [], []]

    def add(term: Term, at: Floats) -> None:
        arms = (at - area.origin).T
        for terms, lever in zip(found, (1.0, *arms), strict=True):
            terms.append((term[0], term[1], np.multiply(term[2], lever)))

    for column in area.columns if area.walls is None else ():
        at = np.array(column.centre.coords[0])
        add(("columns", 3 * column.index, 1.0), at)
        is_image = np.abs(at - basis.meshed.columns[column.index].at) > ROUNDING
        for k, sign in enumerate(np.where(is_image, -1.0, 1.0), start=1):
            found[k].append(("columns", 3 * column.index + k, sign))
    if area.walls is not None:
        for nodes, places, shares in _nodes_on(basis, area.walls, area.columns):
            add(("from_slab", nodes, shares), places)
    counted, sizes = np.arange(0), basis.grid.cell_areas.ravel()
    for shape in area.loads if area.walls is None else ():
        # The mesh may share a load with any cell that it touches.
        cells = basis.cell_areas(offset(shape, _TOUCH))[0]
        cells = cells[~np.isin(cells, counted)] if not any(basis.geometry.mirrors) else cells
        add(("load", cells, -1.0), np.array(shape.centroid.coords[0]))
        counted = np.concatenate([counted, cells])
    if not area.columns and area.walls is None:
        cells, areas = basis.cell_areas(region)
        at, rest = np.array(region.centroid.coords[0]), ~np.isin(cells, counted)
        add(("load", cells[rest], -(areas / sizes[cells])[rest]), at)
        if basis.model.plate.foundation:
            add(("soil", cells, areas / sizes[cells]), at)
    return found


def _column(basis: ShearBasis, column: Support) -> LoadedArea:
    shape, given = (
        column.shape & basis.geometry.slab,
        basis.floor.layout.columns[column.index].given,
    )
    if basis.rules.punching.is_rounded and given.diameter and not given.capital:
        shape = offset(column.centre, given.diameter / 2, True) & basis.geometry.slab
    members = basis.structure.members_at(column.shape)
    if walls := [member for member in members if member.kind == "wall"]:
        return LoadedArea(column.name, "column", shape, [column], walls=walls[0].shape)
    shares, notes = left_to_slab(basis, column), []
    if members and basis.has_ribs(offset(shape, basis.floor.layout.slab.thickness)):
        shares = (0.0, 0.0, 0.0)
    if 0 < shares[0] < 1:
        notes.append(f"beams leave {shares[0]:.0%} of the shear to the slab")
    loads = {s.wkb: s for _, s in basis.local_loads if _is_on(s, column.shape)}
    return LoadedArea(
        column.name, "column", shape, [column], None, [*loads.values()], shares, notes=notes
    )


def _is_on(load: Geometry, support: Geometry) -> bool:
    return bool(offset(support, _TOUCH).covers(load))


def _loads(basis: ShearBasis) -> Iterator[LoadedArea]:
    """Loads at one place are one, with the smallest footprint that any of them gives."""
    supports = [s for s in basis.structure.supports if s.kind != "foundation"]
    places: dict[tuple[float, ...], tuple[str, Geometry, list[Geometry]]] = {}
    for load, own in basis.local_loads:
        is_carried = any(
            s.shape.dwithin(own.centroid, _TOUCH) if s.is_line else _is_on(own, s.shape)
            for s in supports
        )
        if basis.is_compact(own) and not is_carried:
            for image in basis.geometry.images(own):
                key = tuple(np.round(image.centroid.coords[0], 5))
                places.setdefault(key, (basis.name_of(load), image, []))[2].append(image)
    for name, _, shapes in places.values():
        sized = [shape for shape in shapes if shape.length] or shapes
        shape = min(sized, key=lambda each: each.area) & basis.geometry.slab
        notes = [] if shape.length else ["it has no size, so it is checked as a point"]
        if not shape.is_empty:
            yield LoadedArea(name, "load", shape, loads=[shapely.union_all(sized)], notes=notes)


def _walls(basis: ShearBasis) -> Iterator[LoadedArea]:
    """Each short wall as a whole; and the free ends and the corners of longer ones."""
    if not basis.walls:
        return
    slab, given = (
        basis.geometry.slab,
        [basis.floor.layout.walls[w.index].given for w in basis.walls],
    )
    halves = [(each.thickness or WALL_THICKNESS) / 2 for each in given]
    bodies = [w.shape.buffer(h, cap_style="flat") for w, h in zip(basis.walls, halves, strict=True)]
    lines = shapely.union_all([wall.shape for wall in basis.walls])
    columns = [s for s in basis.structure.supports if s.kind == "column"]
    columns = [column for column in columns if column.shape.dwithin(lines, ROUNDING)]
    solid = shapely.union_all([*bodies, *(column.shape for column in columns)])

    def area(name: str, around: PunchedShape, window: Geometry) -> LoadedArea:
        own = [column for column in columns if window.intersects(column.centre)]
        near = [g for g, w in zip(given, basis.walls, strict=True) if w.shape.intersects(window)]
        assumed = f"the wall is taken as {basis.display.text('size', WALL_THICKNESS)} thick"
        notes = [] if all(each.thickness for each in near) else [assumed]
        return LoadedArea(name, around, solid & window & slab, own, lines & window, notes=notes)

    for group in polygons(solid):
        walls = [wall for wall in basis.walls if wall.shape.intersects(group)]
        depth = basis.least_depth(offset(group, _TOUCH))
        reach, size = WALL_END * depth, max(sides_of(bounds_of(group)))
        if basis.is_compact(group) and len({wall.axis for wall in walls}) == 1:
            yield area(walls[0].name, "wall", offset(group, _TOUCH))
            if size <= 2 * reach + depth:
                continue
        for at, (wall, arms) in _wall_ends(walls, lines).items():
            point, outward = np.array(at), -np.sum(arms, axis=0)
            ahead = point + outward * basis.rules.punching.offset * depth
            if not shapely.contains_xy(basis.geometry.slab, *ahead):
                continue
            heads = [c.shape for c in columns if c.shape.dwithin(shapely.points(at), ROUNDING)]
            head = shapely.union_all([offset(shapely.points(at), max(halves)), *heads]).envelope
            window = offset(head, reach)
            kind: PunchedShape = "wall end" if len(arms) == 1 else "wall corner"
            name = f"{wall.name} at {basis.display.point((at[0], at[1]))}"
            found = area(name, kind, window)
            yield replace(found, ineffective=_behind(point, arms, bounds_of(window), basis))


def _wall_ends(
    walls: Sequence[Support], lines: Geometry
) -> dict[tuple[float, ...], tuple[Support, Floats]]:
    """Each free end and each corner, with the directions in which walls leave it."""
    ways, found = np.array([(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)]), {}
    for wall in walls:
        for end in shapely.get_coordinates(wall.shape):
            arms = ways[shapely.dwithin(lines, shapely.points(end + 1e-3 * ways), ROUNDING)]
            if len(arms) == 1 or (len(arms) == 2 and arms.sum(axis=0).any()):
                found.setdefault(tuple(np.round(end, 6).tolist()), (wall, arms))
    return found


def _behind(
    point: Floats, arms: Floats, window: Sequence[Sequence[float]], basis: ShearBasis
) -> Geometry:
    """Beyond the part of each wall that is checked, and inside a corner."""
    far, parts = 2 * max(sides_of(basis.geometry.bounds)), []
    for arm in arms:
        start = np.where(arm > 0, np.array(window)[:, 1], np.array(window)[:, 0]) * np.abs(arm)
        start, aside = start + point * np.abs(arm[::-1]), far * arm[::-1]
        parts.append(shapely.multipoints([start - aside, start + aside + far * arm]).envelope)
    if len(arms) == 2:
        parts.append(shapely.multipoints([point, point + far * arms.sum(axis=0)]).envelope)
    return shapely.union_all(parts)


def _nodes_on(
    basis: ShearBasis, lines: Geometry, columns: Sequence[Support]
) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Nodes, their places and their shares, for some lengths of wall and the columns in them.

    A node has the share of its own length of wall that is among them, so no sum jumps with the
    mesh. Its mirror images are listed too.
    """
    grid, plate = basis.grid, basis.model.plate
    shares = np.zeros((len(basis.geometry.images(lines)), grid.node_count))
    for own, image in zip(shares, basis.geometry.images(offset(lines, ROUNDING)), strict=True):
        lengths = np.zeros((2, grid.node_count))
        for wall in plate.walls:
            nodes = plate.line_nodes(wall)
            at = np.column_stack([grid.position(0, nodes), grid.position(1, nodes)])
            middles = (at[1:] + at[:-1]) / 2
            for ends in (slice(-1), slice(1, None)):
                halves = shapely.linestrings(np.stack([at[ends], middles], axis=1))
                lengths[:, nodes[ends]] += shapely.length([halves & image, halves])
        own[:] = lengths[0] / np.maximum(lengths[1], ROUNDING)
    everywhere = np.arange(grid.node_count)
    for k, own in enumerate(shares):
        for column in columns:
            block = plate.footprint(plate.columns[column.index]).ravel()
            image = basis.geometry.images(offset(column.shape, _TOUCH))[k]
            own[block[shapely.intersects_xy(image, *(grid.position(a, block) for a in (0, 1)))]] = 1
        nodes = everywhere[own > 1e-4]
        if len(nodes):
            points = shapely.multipoints(np.transpose([grid.position(a, nodes) for a in (0, 1)]))
            yield nodes, shapely.get_coordinates(basis.geometry.images(points)[k]), own[nodes]


def _stands_in(area: LoadedArea, drop: Geometry, basis: ShearBasis) -> bool:
    return bool(drop.intersects(area.shape)) and _is_on(area.shape & basis.geometry.slab, drop)


def _shared(
    basis: ShearBasis, areas: Sequence[LoadedArea], must_overlap: bool = False
) -> Iterator[LoadedArea]:
    """Groups for which one section is about as short as those of their members together."""
    if len(areas) < 2:
        return
    reach = [
        basis.rules.punching.offset * basis.least_depth(offset(a.shape, _TOUCH)) for a in areas
    ]
    regions = np.array([offset(area.shape, by) for area, by in zip(areas, reach, strict=True)])
    lengths = shapely.length(regions)
    a, b = shapely.STRtree(regions).query(regions, "dwithin", 0 if must_overlap else lengths / 2)
    hulls = shapely.length(shapely.convex_hull(shapely.union(regions[a], regions[b])))
    weights = np.array(list(map(weight_of, hulls, lengths[a] + lengths[b])))
    near = (weights > 0) & (a != b)
    if must_overlap:
        near &= ~shapely.intersects(*(np.array([r.shape for r in areas])[k] for k in (a, b)))
    graph = sparse.coo_array((weights[near], (a[near], b[near])), shape=(len(areas),) * 2)
    count, labels = sparse.csgraph.connected_components(graph, directed=False)
    # The closest pair in a longer row may be worse than the whole row.
    groups = {tuple(np.flatnonzero(labels == k).tolist()) for k in range(count)}
    groups |= {
        (min(pair), max(pair)) for pair in zip(a[near].tolist(), b[near].tolist(), strict=True)
    }
    for group in sorted(group for group in groups if len(group) > 1):
        own, members = [areas[k] for k in group], list(group)
        weight = weight_of(
            shapely.union_all(regions[members]).convex_hull.length, lengths[members].sum()
        )
        shape = shapely.union_all([area.shape for area in own]).convex_hull
        if weight:
            name = " + ".join(area.name for area in own)
            yield replace(_joined(name, "group", shape, own), weight=weight)


def _joined(name: str, around: PunchedShape, shape: Geometry, own: list[LoadedArea]) -> LoadedArea:
    walls = [area.walls for area in own if area.walls is not None]
    behind = [area.ineffective for area in own if area.ineffective is not None]
    force, x, y = np.max([area.slab_shares for area in own], axis=0).tolist()
    return LoadedArea(
        name,
        around,
        shape,
        list(dict.fromkeys(column for area in own for column in area.columns)),
        shapely.union_all(walls) if walls else None,
        [load for area in own for load in area.loads],
        (force, x, y),
        ineffective=shapely.intersection_all(behind) if behind else None,
        parts=own,
        notes=list(dict.fromkeys(note for area in own for note in area.notes)),
    )
