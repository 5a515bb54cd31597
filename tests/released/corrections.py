"""The only ways in which today's results may differ from the release's.

In both patterns `*` stands for any text, and every other character for itself. A failing test
prints the run and the paths. An entry that excuses nothing fails a test of its own.

    Correction("Edge perimeter", "It left out the overhang.", "reinforce/*", "punching[*].stress")
"""

from typing import NamedTuple


class Correction(NamedTuple):
    name: str
    reason: str
    runs: str
    paths: str


CORRECTIONS: list[Correction] = []
