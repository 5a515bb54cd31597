"""The factored loads and patterns that a design must carry."""

import hashlib
from collections.abc import Iterator

from fdplate.design.model import DesignModel, FactoredLoad
from fdplate.errors import InputError
from fdplate.floor.load_cases import Combination, LoadCases
from fdplate.floor.warnings import about_kinds, about_patterns
from fdplate.standards.base import LoadFactors
from fdplate.standards.registry import design_standard


def design_loads(
    model: DesignModel, combination: str | None = None
) -> tuple[list[FactoredLoad], list[str]]:
    """Each distinct combination and pattern, and notes of what was assumed."""
    if model.floor is None:
        return [one_load(model, combination, None)], []
    load_cases, design, notes = model.floor.load_cases, model.design, []
    standard = design_standard(model.floor.case.tables, "steel")
    chosen = list(load_cases.combinations.values())
    by_code = combination is None and not chosen
    if combination is not None:
        chosen = [load_cases.combination(combination)]
    elif by_code:
        chosen = list(_code_combinations(load_cases, standard.factors))
        notes.append(
            f"there are no [[combinations]], so the loads were factored as in {standard.title}: "
            f"{'; '.join(map(_name, chosen))}."
        )
    if not by_code:
        notes += _warnings(load_cases, chosen)
    loads = [FactoredLoad(_name(c), load_cases.combined(c)) for c in chosen]
    for each in chosen if design.patterns else ():
        loads += _patterned(load_cases, each, standard.factors.unloaded if by_code else None)
    is_patterned = len(loads) > len(chosen) or any(each.pattern for each in chosen)
    if by_code or is_patterned:
        notes += about_kinds(load_cases, {case for each in chosen for case in each.factors})
    if is_patterned:
        notes += about_patterns(model.floor.meshed)
    distinct: dict[bytes, FactoredLoad] = {}
    for load in loads:
        if load.quarters.any():
            distinct.setdefault(hashlib.sha256(load.quarters.tobytes()).digest(), load)
    if not distinct:
        raise InputError("loads: they add up to nothing. Give a load to design for.")
    return list(distinct.values()), notes


def one_load(model: DesignModel, combination: str | None, pattern: str | None) -> FactoredLoad:
    """A floor's named load, by default the unfactored sum of its cases; or a panel's q = 1."""
    if model.floor is None:
        if combination or pattern:
            raise InputError("combinations and patterns need a [floor]. A panel carries q = 1.")
        return model.unit_load()
    chosen = model.floor.load_cases.combination(combination, pattern)
    load = FactoredLoad(_name(chosen), model.floor.load_cases.combined(chosen))
    if not load.quarters.any():
        raise InputError("loads: they add up to nothing. Give a load to multiply.")
    return load


def _code_combinations(load_cases: LoadCases, rules: LoadFactors) -> Iterator[Combination]:
    kinds = load_cases.kinds
    pairs = sorted(rules.combinations, key=lambda pair: -pair[1])
    # With dead load alone, the greatest factor on it is the only one that matters.
    for dead, live in pairs if "live" in kinds.values() else [max(pairs)]:
        yield from _acting({case: live if kind == "live" else dead for case, kind in kinds.items()})
    lifting = set(filter(load_cases.lifts, kinds))
    if lifting:
        # Live loads that oppose the rest must not be counted on to cancel it.
        dead, live = pairs[0]
        for on_dead, is_up in ((dead, False), (rules.holding_down, True)):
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
    load_cases: LoadCases, combination: Combination, unloaded: float | None
) -> Iterator[FactoredLoad]:
    """`unloaded` is the factor on the dead load of the other spans, if it is not the same."""
    fixed, live = load_cases.split(combination.factors)
    if combination.pattern or not live.any():
        return
    if unloaded is not None:
        least = load_cases.split(dict.fromkeys(combination.factors, unloaded))[0]
        fixed, live = least, fixed + live - least
    for pattern in load_cases.patterns.names:
        cells = load_cases.patterns.cells(pattern)
        if cells.any() and not cells.all():
            name = f"{_name(combination)}, {pattern}"
            yield FactoredLoad(name, fixed + live * cells[..., None, None], is_leading=False)


def _name(combination: Combination) -> str:
    factors = " + ".join(f"{factor:g} {case}" for case, factor in combination.factors.items())
    return (combination.name or factors) + (
        f", {combination.pattern}" if combination.pattern else ""
    )
