"""The parts of a slab in which a layer's bars are all alike."""

import numpy as np
from scipy import ndimage

from fdplate.analog.grid import AXES, Axis
from fdplate.arrays import Floats, Ints
from fdplate.design.model import DesignModel
from fdplate.floor.strip_zones import strip_zones
from fdplate.inputs.strength import Zoning

LAYER_AXES: tuple[Axis, ...] = (*AXES, *AXES)
"""The direction of each layer's bars."""


def zone_numbers(model: DesignModel, zoning: Zoning, depth: Floats | None) -> Ints:
    """[layer, node], counted from 0; -1 where no slab bends. No zone spans a change of `depth`."""
    shape = (len(LAYER_AXES), model.grid.node_count)
    keys = np.arange(np.prod(shape)).reshape(shape)
    if zoning != "nodes":
        layers = np.arange(shape[0])[:, None]
        steps = 0 if depth is None else np.array([_plateaus(model, layer) for layer in depth])
        parts = (
            [
                strip_zones(model.frames, model.grid, bars, top=k >= len(AXES))
                for k, bars in enumerate(LAYER_AXES)
            ]
            if zoning == "strips"
            else 0
        )
        keys = (np.zeros(shape, dtype=int) + layers * shape[1] + parts) * keys.size + steps
    bends, numbers = model.statics.node_areas > 0, np.full(shape, -1)
    numbers[:, bends] = np.unique(keys[:, bends], return_inverse=True)[1].reshape(shape[0], -1)
    return numbers


def greatest_by_zone(zones: Ints, values: Floats) -> Floats:
    """NaN in a zone makes it NaN."""
    greatest = np.full(zones.max() + 1, -np.inf)
    with np.errstate(invalid="ignore"):
        np.maximum.at(greatest, zones[zones >= 0], values[zones >= 0])
    return greatest


def _plateaus(model: DesignModel, depth: Floats) -> Ints:
    """A number for each unbroken patch of one depth, such as a drop."""
    levels = depth.round(6).reshape(model.grid.shape)
    numbers = np.zeros(levels.shape, dtype=int)
    for level in np.unique(levels):
        patches = ndimage.label(levels == level)[0]
        numbers = np.where(patches > 0, patches + numbers.max(), numbers)
    return numbers.ravel()
