"""One floor of a sweep. Whatever is swept, it is a geometry of its own and is solved whole."""

from collections.abc import Mapping

import numpy as np

from fdplate.arrays import Floats
from fdplate.floor.model import FloorModel
from fdplate.floor.solution import solve_floor, stored
from fdplate.solvers.backend import Backend
from fdplate.sweeps.job import SweepJob


def floor_outputs(
    job: SweepJob, values: Mapping[str, float], backend: Backend
) -> dict[str, Floats]:
    """Raises `InputError` for a floor that cannot be, and `AccuracyError`."""
    model = job.model(values)
    assert isinstance(model, FloorModel)
    model.validate()
    found = stored(
        solve_floor(model, model.load_cases.combination(job.combination), backend).values
    )
    between_lines = np.array([whole for _, whole in model.section_labels])
    found["strip_moment"] = found["strip_moment"][between_lines]
    return {name: found[name] for name in job.outputs}
