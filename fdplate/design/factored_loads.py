"""The factored loads and patterns that a design must carry."""

import hashlib
from collections.abc import Iterator

from fdplate.design.model import DesignModel, FactoredLoad
from fdplate.design.uplift import lifts
from fdplate.errors import InputError
from fdplate.floor.load_cases import Combination, LoadCases
from fdplate.floor.warnings import about_patterns

_FACTORS = {"aci318": [(1.2, 1.6), (1.4, 0.0)], "bs8110": [(1.4, 1.6)]}
"""On dead and live load: ACI 318-14, 5.3.1; BS 8110:1985."""
_LEAST_DEAD = {"aci318": 0.9, "bs8110": 1.0}
"""The factor on dead load that holds a slab down."""


def design_loads(
    subject: DesignModel, combination: str | None = None
) -> tuple[list[FactoredLoad], list[str]]:
    """Each distinct combination and pattern, and notes of what was assumed."""
    if subject.floor is None:
        return [one_load(subject, combination, None)], []
    load_cases, design, notes = subject.floor.load_cases, subject.design, []
    chosen = list(load_cases.combinations.values())
    by_code = combination is None and not chosen
    if combination is not None:
        chosen = [load_cases.combination(combination)]
    elif by_code:
        chosen = list(_code_combinations(load_cases, design.code))
        notes.append(
            f"there are no [[combinations]], so the loads were factored as in {design.code}: "
            f"{'; '.join(map(_name, chosen))}."
        )
    if not by_code:
        notes += _warnings(load_cases, chosen)
    loads = [FactoredLoad(_name(c), load_cases.combined(c)) for c in chosen]
    for each in chosen if design.patterns else ():
        loads += _patterned(load_cases, each, relieves=by_code and design.code == "bs8110")
    if len(loads) > len(chosen) or any(each.pattern for each in chosen):
        notes += about_patterns(subject.floor.meshed)
    distinct: dict[bytes, FactoredLoad] = {}
    for load in loads:
        if load.quarters.any():
            distinct.setdefault(hashlib.sha256(load.quarters.tobytes()).digest(), load)
    if not distinct:
        raise InputError("loads: they add up to nothing. Give a load to design for.")
    return list(distinct.values()), notes


def one_load(subject: DesignModel, combination: str | None, pattern: str | None) -> FactoredLoad:
    """A floor's named load, by default the unfactored sum of its cases; or a panel's q = 1."""
    if subject.floor is None:
        if combination or pattern:
            raise InputError("combinations and patterns need a [floor]. A panel carries q = 1.")
        return subject.unit_load()
    chosen = subject.floor.load_cases.combination(combination, pattern)
    load = FactoredLoad(_name(chosen), subject.floor.load_cases.combined(chosen))
    if not load.quarters.any():
        raise InputError("loads: they add up to nothing. Give a load to multiply.")
    return load


def _code_combinations(load_cases: LoadCases, code: str) -> Iterator[Combination]:
    for case, kind in load_cases.kinds.items():
        if kind is None:
            raise InputError(
                f'loads: case "{case}" has no load factor. Give it kind = "dead" or "live", '
                "or add [[combinations]]."
            )
    kinds = set(load_cases.kinds.values())
    for dead, live in _FACTORS[code]:
        factors = {
            case: live if kind == "live" else dead for case, kind in load_cases.kinds.items()
        }
        # With dead load alone, the greater factor on it is the only one that matters.
        is_idle = code == "aci318" and live and "live" not in kinds
        if not is_idle:
            yield from _acting(factors)
    lifting = {case for case in load_cases.cases if lifts(load_cases, case)}
    if lifting:
        # Live loads that oppose the rest must not be counted on to cancel it.
        dead, live = _FACTORS[code][0]
        for on_dead, is_up in ((dead, False), (_LEAST_DEAD[code], True)):
            yield from _acting(
                {
                    case: on_dead if kind == "dead" else live * ((case in lifting) == is_up)
                    for case, kind in load_cases.kinds.items()
                }
            )


def _acting(factors: dict[str, float]) -> Iterator[Combination]:
    if any(factors.values()):
        yield Combination(None, {case: factor for case, factor in factors.items() if factor})


def _warnings(load_cases: LoadCases, chosen: list[Combination]) -> Iterator[str]:
    """Of the user's own combinations, which may have been written for another purpose."""
    if all(factor <= 1 for each in chosen for factor in each.factors.values()):
        yield (
            f"the steel is for {'; '.join(map(_name, chosen))}, with no load factor over 1. Unless "
            "the loads are already factored, design for a combination at ultimate strength."
        )
    left_out = [case for case in load_cases.cases if not any(c.factors.get(case) for c in chosen)]
    if left_out:
        yield f"the steel is not designed for {', '.join(left_out)}, which its loads leave out."


def _patterned(
    load_cases: LoadCases, combination: Combination, relieves: bool
) -> Iterator[FactoredLoad]:
    """If it `relieves`, as BS 8110 does, the unloaded spans keep only unfactored dead load."""
    fixed, live = load_cases.split(combination.factors)
    if combination.pattern or not live.any():
        return
    if relieves:
        unfactored = load_cases.split(dict.fromkeys(combination.factors, 1.0))[0]
        fixed, live = unfactored, fixed + live - unfactored
    for pattern in load_cases.pattern_names:
        cells = load_cases.pattern(pattern)
        if cells.any() and not cells.all():
            name = f"{_name(combination)}, {pattern}"
            yield FactoredLoad(name, fixed + live * cells[..., None, None], is_leading=False)


def _name(combination: Combination) -> str:
    factors = " + ".join(f"{factor:g} {case}" for case, factor in combination.factors.items())
    return (combination.name or factors) + f", {combination.pattern}" * bool(combination.pattern)
