"""The service loads: all of it, the part that stays, and any earlier load."""

from dataclasses import dataclass, replace

from fdplate.arrays import Floats
from fdplate.errors import InputError
from fdplate.floor.load_cases import Combination, LoadCases
from fdplate.inputs.serviceability import Deflection
from fdplate.inputs.text import shown, suggest


@dataclass(frozen=True, eq=False)
class ServiceLoads:
    combination: Combination
    whole: Floats
    permanent: Floats
    """Every case that is not live."""
    sustained: Floats
    earlier: Floats | None


def service_loads(load_cases: LoadCases, options: Deflection) -> ServiceLoads:
    combination = _named(load_cases, "combination", options.combination)
    whole = load_cases.combined(combination)
    permanent = load_cases.split(combination.factors)[0]
    passing = {c: f for c, f in combination.factors.items() if c not in load_cases.unclassed}
    live = load_cases.combined(replace(combination, factors=passing)) - permanent
    loads = ServiceLoads(
        combination, whole, permanent, whole - (1 - options.sustained_live) * live, None
    )
    given = options.earlier_load
    if isinstance(given, str):
        if given in load_cases.cases:
            raise InputError(
                f"deflection.earlier_load: {shown(given)} is one load case. Name one of "
                "[[combinations]] that holds the dead load too, or give a multiple of that load."
            )
        return replace(
            loads, earlier=load_cases.combined(_named(load_cases, "earlier_load", given))
        )
    return loads if given is None else replace(loads, earlier=given * (whole - live))


def _named(load_cases: LoadCases, key: str, name: str | None) -> Combination:
    known = [*load_cases.combinations, *load_cases.cases]
    if name is not None and name not in known:
        raise InputError(f"deflection.{key}: {shown(name)} is unknown. {suggest(name, known)}")
    return load_cases.combination(name)
