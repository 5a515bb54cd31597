"""The column and middle strips of the frames, laid out on the nodes as zones of like bars."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from fdplate.analog.grid import Axis, Grid, Span
from fdplate.arrays import Ints
from fdplate.floor.frames import DesignFrame, FrameSection, FrameSpan
from fdplate.floor.geometry import ROUNDING, oriented
from fdplate.floor.spans import Crossing

TOP_BARS = 0.3
"""How far a zone of top bars reaches from a line of support, over the span."""


class _Length(NamedTuple):
    """Part of a frame, with the sections that say how wide its strips are."""

    at_support: bool
    middle: float
    """Lengths with the same middle are one zone."""
    along: Span
    sections: Sequence[FrameSection]


def strip_zones(frames: Sequence[DesignFrame], grid: Grid, bars: Axis, *, top: bool) -> Ints:
    """Each node's zone. Bottom bars run over a span, and top bars over a support.

    A node on a border goes with the support, and with the column strip.
    """
    boxes = [
        (is_column, length.at_support, -length.middle, (length.middle, offset, is_column), bounds)
        for frame in frames
        if frame.axis == bars
        for length in (_top_lengths if top else _bottom_lengths)(frame)
        for is_column, offset, aside in _strips(frame, length.sections)
        for bounds in [oriented(bars, length.along, aside)]
    ]
    keys = sorted({tuple(np.round(box[3], 6)) for box in boxes})
    numbers, zones = {key: k for k, key in enumerate(keys)}, np.full(grid.shape, -1)
    for *_, key, bounds in sorted(boxes):
        i, j = (
            slice(*np.searchsorted(lines, [low - ROUNDING, high + ROUNDING]))
            for lines, (low, high) in zip((grid.x, grid.y), bounds, strict=True)
        )
        zones[i, j] = numbers[tuple(np.round(key, 6))]
    nearest = ndimage.distance_transform_edt(zones < 0, return_distances=False, return_indices=True)
    return np.maximum(zones[tuple(nearest)], 0).ravel()


def _strips(
    frame: DesignFrame, sections: Sequence[FrameSection]
) -> Iterator[tuple[bool, float, Span]]:
    """Whether each is the column strip, its centre, and its width. An overhang is in the former."""
    column = [pick(s.column_strip[k] for s in sections) for k, pick in enumerate((min, max))]
    for side in (0, 1):
        section = max(sections, key=lambda s: abs(s.width[side] - frame.offset))
        neighbour, border = section.neighbours[side], section.width[side]
        if neighbour is None:
            column[side] = border
        else:
            aside = min(border, frame.offset), max(border, frame.offset)
            yield False, (frame.offset + neighbour.offset) / 2, aside
    yield True, frame.offset, (column[0], column[1])


def _bottom_lengths(frame: DesignFrame) -> Iterator[_Length]:
    """A cantilever goes with the span behind it."""
    for span in frame.spans:
        behind = [
            s for s in frame.spans if not s.is_cantilever and set(s.ends) & set(span.ends) - {None}
        ]
        own = behind[0] if span.is_cantilever and behind else span
        yield _Length(False, sum(_between_lines(own, frame.axis)) / 2, span.centres, [own.usual])


def _top_lengths(frame: DesignFrame) -> Iterator[_Length]:
    at_support: dict[Crossing | float, list[FrameSection]] = {}
    lengths = []
    for span in frame.spans:
        (start, end), lines = span.centres, _between_lines(span, frame.axis)
        reach = span.length * (1.0 if span.is_cantilever else TOP_BARS)
        if not span.is_cantilever:
            yield _Length(False, sum(lines) / 2, (start, end), [span.usual])
        for section in (section for section in span.sections if section.name != "midspan"):
            k = int(section.name == "end")
            meeting = at_support.setdefault(span.ends[k] or lines[k], [])
            meeting.append(section)
            along = (end - reach, end) if k else (start, start + reach)
            lengths.append(_Length(True, lines[k], along, meeting))
    yield from lengths


def _between_lines(span: FrameSpan, axis: Axis) -> Span:
    """The same for frames side by side, even if their columns are offset."""
    first, last = (
        end.at[axis] if end else at for end, at in zip(span.ends, span.centres, strict=True)
    )
    return first, last
