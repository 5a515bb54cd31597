"""Live load that opposes the rest, and so must not be counted on."""

from fdplate.floor.load_cases import LoadCases


def lifts(load_cases: LoadCases, case: str) -> bool:
    """Whether a case is live, and acts upward anywhere."""
    forces = load_cases.cases[case]
    return load_cases.kinds[case] == "live" and bool(forces.min() < -1e-9 * forces.max(initial=0.0))
