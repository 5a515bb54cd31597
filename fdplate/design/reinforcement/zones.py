"""The parts of a slab in which a layer's bars are all alike."""

import numpy as np
from scipy import ndimage

from fdplate.analog.grid import AXES, Axis, across
from fdplate.arrays import Floats, Ints
from fdplate.design.model import DesignModel
from fdplate.inputs.strength import Zoning

LAYER_AXES: tuple[Axis, ...] = (*AXES, *AXES)
"""The direction of each layer's bars."""
_TOP_BARS = 0.3
"""How far a zone of top bars reaches from a line of support, over the span."""


def zone_numbers(subject: DesignModel, zoning: Zoning, depth: Floats | None) -> Ints:
    """[layer, node], counted from 0; -1 where no slab bends. No zone spans a change of `depth`."""
    shape = (len(LAYER_AXES), subject.grid.node_count)
    keys = np.arange(np.prod(shape)).reshape(shape)
    if zoning != "nodes":
        layers = np.arange(shape[0])[:, None]
        steps = 0 if depth is None else np.array([_plateaus(subject, layer) for layer in depth])
        parts = [_strip_zones(subject, k) for k in range(shape[0])] if zoning == "strips" else 0
        keys = (np.zeros(shape, dtype=int) + layers * shape[1] + parts) * keys.size + steps
    bends, numbers = subject.statics.node_areas > 0, np.full(shape, -1)
    numbers[:, bends] = np.unique(keys[:, bends], return_inverse=True)[1].reshape(shape[0], -1)
    return numbers


def greatest_by_zone(zones: Ints, values: Floats) -> Floats:
    """NaN in a zone makes it NaN."""
    greatest = np.full(zones.max() + 1, -np.inf)
    with np.errstate(invalid="ignore"):
        np.maximum.at(greatest, zones[zones >= 0], values[zones >= 0])
    return greatest


def strip_of_lines(subject: DesignModel, bars: Axis) -> Ints:
    """For each grid line along the bars, its strip: even for column strips, odd for middle ones."""
    stations = subject.stations[across(bars)]
    reach = np.minimum(np.diff(stations), np.diff(subject.stations[bars]).min()) / 4
    return _bands(subject.grid.lines(across(bars)), stations, reach)


def _strip_zones(subject: DesignModel, layer: int) -> Ints:
    bars = LAYER_AXES[layer]
    lines, stations = subject.grid.lines(bars), subject.stations[bars]
    along = np.searchsorted(stations[1:-1], lines)
    if layer >= len(AXES):
        along = _bands(lines, stations, _TOP_BARS * np.diff(stations))
    strips = strip_of_lines(subject, bars)
    numbers = along[:, None] * (strips.max() + 1) + strips
    return np.unique(numbers.T if bars else numbers, return_inverse=True)[1].ravel()


def _plateaus(subject: DesignModel, depth: Floats) -> Ints:
    """A number for each unbroken patch of one depth, such as a drop."""
    levels = depth.round(6).reshape(subject.grid.shape)
    numbers = np.zeros(levels.shape, dtype=int)
    for level in np.unique(levels):
        patches = ndimage.label(levels == level)[0]
        numbers = np.where(patches > 0, patches + numbers.max(), numbers)
    return numbers.ravel()


def _bands(lines: Floats, stations: Floats, reach: Floats) -> Ints:
    """A line on a border goes with the support."""
    reach = reach * (1 + 1e-6)
    return np.searchsorted(np.sort(np.r_[stations[:-1] + reach, stations[1:] - reach]), lines)
