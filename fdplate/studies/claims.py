"""The five claims of Misic & Simmonds (1970), each put to tests on the recomputed values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fdplate.arrays import Floats
from fdplate.studies.comparisons import PrintedTable
from fdplate.studies.report_figures import ASPECTS, CODE_BEAMS, END_ASPECTS, RATIOS, Drawing

GOOD = 0.15
"""The report accepts differences up to this, as a fraction of M0 or as a share."""
ABOUT = 0.03
"""How near a figure that the report gives as "about" or "nearly" must be."""


@dataclass(frozen=True)
class Trial:
    what: str
    found: float
    least: float = -np.inf
    most: float = np.inf

    @property
    def passed(self) -> bool:
        return bool(self.least <= self.found <= self.most)

    @property
    def needed(self) -> str:
        if np.isinf(self.least):
            return f"at most {self.most:.3f}"
        return f"{self.least:.3f} " + ("or more" if np.isinf(self.most) else f"to {self.most:.3f}")


@dataclass(frozen=True)
class Claim:
    text: str
    trials: Sequence[Trial]
    evidence: Sequence[str]
    """The names of the figures and tables."""

    @property
    def verdict(self) -> str:
        passed = [trial.passed for trial in self.trials]
        return "Confirmed" if all(passed) else "Partly confirmed" if any(passed) else "Refuted"


def judge(figures: Mapping[str, Drawing], tables: Mapping[str, PrintedTable]) -> list[Claim]:
    def shortfall(number: str) -> Floats:
        elastic, code = figures[number].chart.layers.values()
        return elastic - code

    def names(*numbers: str) -> list[str]:
        return [figures[number].name for number in numbers]

    end, square = END_ASPECTS.index(1), ASPECTS.tolist().index(1)
    moments = max(np.abs(shortfall(number)[end]).max() for number in ("5.3", "5.5"))
    shares = max(np.abs(shortfall(number)[..., square]).max() for number in ("5.13", "5.16"))
    exterior, at_two = shortfall("5.4")[end], shortfall("5.14")[0, :, -1]
    stiff = tables["5.1"].inputs["fixity"] == 1
    by_torsion = tables["5.1"]["elastic"].recomputed[stiff & (tables["5.1"].inputs["aspect"] == 1)]
    beam, code = (v[0, CODE_BEAMS.index(1), square] for v in figures["5.17"].chart.layers.values())
    return [
        Claim(
            "The Direct Design Method is good for square panels, except at the exterior support, "
            "where it ignores the edge beam's torsion.",
            [
                Trial(
                    "Worst error at midspan and the first interior support, M0", moments, most=GOOD
                ),
                Trial("Worst error of the column strip's share", shares, most=GOOD),
                Trial("Worst error at the exterior support, M0", np.abs(exterior).max(), GOOD),
                Trial("Change made there by R alone, on rigid columns", np.ptp(by_torsion), GOOD),
            ],
            names("5.3", "5.4", "5.5", "5.13", "5.16"),
        ),
        Claim(
            "It understates the first interior hogging moment of a flat slab by nearly 15 %.",
            [_about("Greatest shortfall with no beams, M0", shortfall("5.3")[:, 0].max(), 0.15)],
            names("5.3"),
        ),
        Claim(
            "At H1 l2² / (H2 l1²) = 5 and l2 / l1 = 2 it understates the column strip's share by "
            "nearly 0.30, so the limit should be 2.",
            [
                _about("Shortfall at a ratio of 5", at_two[RATIOS.index(5)], 0.30),
                Trial("Shortfall at a ratio of 2", at_two[RATIOS.index(2)], most=GOOD),
            ],
            names("5.14"),
        ),
        Claim(
            "At H1 l2 / l1 = 1 in a square panel, the beam takes about 0.62 of the column strip's "
            "moment, and not 0.85.",
            [
                _about("The beam's elastic share at the support", beam, 0.62),
                Trial("The code's excess over it", code - beam, GOOD),
            ],
            names("5.17"),
        ),
        Claim(
            "Equations 5.1 to 5.5 are closer to the elastic values than the code is.",
            [_closer(table) for number, table in tables.items() if number.startswith("5.")],
            [table.name for number, table in tables.items() if number.startswith("5.")],
        ),
    ]


def _about(what: str, found: float, claimed: float) -> Trial:
    return Trial(what, found, claimed - ABOUT, claimed + ABOUT)


def _closer(table: PrintedTable) -> Trial:
    """On the table's rows for which the code has a value."""
    elastic = table["elastic"].recomputed
    code, equation = (comparison.recomputed - elastic for comparison in table.comparisons[-2:])
    rows = np.isfinite(code)
    of_code, of_equation = (float(np.sqrt(np.mean(e[rows] ** 2))) for e in (code, equation))
    return Trial(f"RMS error of {table.number}, against the code's", of_equation, most=of_code)
