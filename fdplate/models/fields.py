"""The whole solution of one case, as named arrays with their meanings."""

import numpy as np

from fdplate.analog.forces import Forces
from fdplate.analog.grid import AXES
from fdplate.models.quantities import (
    SAGGING,
    UPWARD,
    Described,
    Quantity,
    field_quantities,
    label,
    plate_quantities,
    position,
    unit,
)


def whole_solution(forces: Forces, length: str) -> Described:
    residual = np.array(forces.equilibrium_residual)
    check = {"statics_residual": (Quantity("error of equilibrium"), residual)}
    return check | _slab(forces, length) | _columns(forces, length) | _beams(forces, length)


def _slab(forces: Forces, length: str) -> Described:
    grid, out = forces.analog.plate.grid, Described()
    for axis, name in zip(AXES, "xy", strict=True):
        lines, cell = grid.lines(axis), f"{name}_cell"
        out[name] = position(name, "the grid line", length).over(name), lines
        out[cell] = (
            position(name, "the cell's centre", length).over(cell),
            (lines[1:] + lines[:-1]) / 2,
        )
        sense = f"dm{name}/d{name} + dmxy/d{'yx'[axis]}"
        shear = Quantity(f"shear per width across {name}", unit(length, 1, "N/m"), sense)
        out[f"v{name}_field"] = shear.over("x_cell", "y_cell"), forces.shear(axis)
    for name, quantity in field_quantities(length).items():
        out[name] = quantity, forces.at_nodes(name.removesuffix("_field"))
    quarters = np.array(["+x+y", "+x-y", "-x+y", "-x-y"])
    out["quarter"] = label("the quarter cell, by its direction from the node", "quarter"), quarters
    for name in ("mx", "my"):
        quantity = plate_quantities(length)[name].over("x", "y", "quarter")
        out[f"{name}_quarters"] = quantity, forces.around_nodes(name)
    reaction = Quantity("support force on the node, within the model", unit(length, 2, "N"), UPWARD)
    nodal = forces.reactions[: grid.node_count].reshape(grid.shape)
    return out | {"reaction_field": (reaction.over("x", "y"), nodal)}


def _columns(forces: Forces, length: str) -> Described:
    if not forces.columns:
        return {}
    quantities = {"force": Quantity("force in the whole column", unit(length, 2, "N"), UPWARD)}
    for axis in "xy":
        sign = f"positive when it resists a positive slope dw/d{axis}"
        meaning = f"moment in the whole column, from bending along {axis}"
        quantities[f"moment_{axis}"] = Quantity(meaning, unit(length, 3, "N*m"), sign)
    out = {"column": (label("column", "column"), np.array([c.name for c in forces.columns]))}
    for name, quantity in quantities.items():
        values = np.array([getattr(column, name) for column in forces.columns])
        out[f"column_{name}"] = quantity.over("column"), values
    return out


def _beams(forces: Forces, length: str) -> Described:
    if not forces.beams:
        return {}
    names = np.array([beam.name for beam in forces.beams for _ in beam.shear])
    ends = np.concatenate([beam.ends for beam in forces.beams])
    out = {
        "segment": (label("beam segment, one cell long", "segment"), np.arange(len(names))),
        "end": (label("end of the segment", "end"), np.array(["start", "end"])),
        "beam": (label("the beam that the segment belongs to", "segment"), names),
    }
    for axis, name in enumerate("xy"):
        place = position(name, "the segment's end", length).over("segment", "end")
        out[f"beam_{name}"] = place, ends[..., axis]
    force, moment = unit(length, 2, "N"), unit(length, 3, "N*m")
    for name, quantity in {
        "moment": Quantity("moment in the whole beam", moment, SAGGING, ("segment", "end")),
        "shear": Quantity("shear in the whole beam", force, "dM/ds, as vx and vy", ("segment",)),
        "torque": Quantity(
            "torque in the whole beam", moment, "-GJ d2w/dxdy, as mxy", ("segment",)
        ),
    }.items():
        out[f"beam_{name}"] = quantity, np.concatenate([getattr(b, name) for b in forces.beams])
    return out
