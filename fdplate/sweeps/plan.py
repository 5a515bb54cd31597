"""Choosing a method, and cutting the cases into blocks.

Both depend on the case alone, and not on the machine or the number of workers, so that a resumed
run has the same blocks as the first.
"""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from math import prod

import numpy as np

from fdplate.inputs.sweep import Product, Range, Sample, Sweep
from fdplate.inputs.table import CaseTable
from fdplate.models.base import Size
from fdplate.models.swept import SweepMethod
from fdplate.sweeps.job import Block, SweepJob

_BLOCK_CASES = 2**16
_BLOCK_VALUES = 2**20
_BLOCK_SECONDS = 0.25
_FEWEST_BLOCKS = 16
_MOST_BLOCKS = 2**18


@dataclass(frozen=True, eq=False)
class SweepPlan:
    job: SweepJob
    sweep: Sweep
    shape: tuple[int, ...]
    block_shape: tuple[int, ...]

    @property
    def dims(self) -> tuple[str, ...]:
        return self.job.swept if isinstance(self.sweep.cases, Product) else ("case",)

    @property
    def count(self) -> int:
        return prod(self.shape)

    @property
    def block_counts(self) -> tuple[int, ...]:
        return tuple(-(-n // step) for n, step in zip(self.shape, self.block_shape, strict=True))

    def region(self, block: int) -> list[range]:
        index = np.unravel_index(block, self.block_counts)
        return [
            range(int(k) * step, min((int(k) + 1) * step, size))
            for k, step, size in zip(index, self.block_shape, self.shape, strict=True)
        ]

    def cases_in(self, block: int) -> int:
        return prod(map(len, self.region(block)))

    def case_numbers(self, block: int) -> np.ndarray:
        """Where each of a block's cases comes among them all, counted along the last axis first."""
        return np.ravel(np.ravel_multi_index(np.ix_(*self.region(block)), self.shape))

    def title(self, block: int) -> str:
        """What to call a block in a sign of progress."""
        noun = self.job.model.kind.capitalize() if prod(self.block_shape) == 1 else "Block"
        return f"{noun} {block + 1} of {prod(self.block_counts)}"

    def blocks(self) -> Iterator[tuple[int, Block]]:
        """Every block with its number, those of one geometry together."""
        cases = self.sweep.cases
        numbers = np.arange(prod(self.block_counts)).reshape(self.block_counts)
        if isinstance(cases, Product):
            outermost = sorted(self.dims, key=lambda name: name not in self.job.model.geometry)
            for number in map(int, numbers.transpose(*map(self.dims.index, outermost)).flat):
                pieces = zip(cases.axes.values(), self.region(number), strict=True)
                grids = np.meshgrid(
                    *(v[r.start : r.stop] for v, r in pieces), indexing="ij", sparse=True
                )
                yield number, dict(zip(self.dims, grids, strict=True))
        elif isinstance(cases, CaseTable):
            for number in range(numbers.size):
                (rows,) = self.region(number)
                yield number, {n: v[rows.start : rows.stop] for n, v in cases.columns.items()}
        else:
            yield from enumerate(_drawn(cases, map(self.cases_in, range(numbers.size))))


def make_plan(job: SweepJob, sweep: Sweep, size: Size, method: SweepMethod | None) -> SweepPlan:
    """`size` is that of the largest geometry."""
    cases = sweep.cases
    is_product = isinstance(cases, Product)
    shape = tuple(map(len, cases.axes.values())) if isinstance(cases, Product) else (cases.count,)
    count, geometries = prod(shape), _geometry_count(job, sweep)
    costs = job.model.seconds_per_case(size, count // geometries)
    if method is None:
        method = min(costs, key=costs.__getitem__) if is_product and not job.fields else "direct"
    job = job.by(method)
    by_memory = min(_BLOCK_CASES, _BLOCK_VALUES // _linear_results(job))
    by_time = int(_BLOCK_SECONDS / costs[method if is_product else "direct"])
    if method == "direct":
        by_time = min(by_time, max(count // _FEWEST_BLOCKS, 256))
    target = max(1, min(by_memory, max(by_time, count // _MOST_BLOCKS)))
    if not is_product:
        return SweepPlan(job, sweep, shape, (_even_step(count, target),))
    # Whole axes of low rank go in first: the condensed method shares the most work along them.
    steps = dict.fromkeys(job.swept, 1)
    for name in sorted(job.swept, key=lambda n: (n in job.model.geometry, n[0] == "H", n == "H1")):
        steps[name] = _even_step(shape[job.swept.index(name)], target)
        target //= steps[name]
    return SweepPlan(job, sweep, shape, tuple(steps.values()))


def _linear_results(job: SweepJob) -> int:
    """A rough count, whatever is stored of them."""
    return max(11, job.bytes_per_case // 8, 4 * len(job.model.probes))


def _even_step(length: int, most: int) -> int:
    """The step that cuts `length` into the fewest parts of at most `most`, with least left over."""
    return -(-length // -(-length // max(most, 1)))


def _geometry_count(job: SweepJob, sweep: Sweep) -> int:
    cases, extent = sweep.cases, sweep.extent
    if isinstance(cases, Product):
        return prod(len(extent[name]) for name in job.model.geometry)
    if isinstance(cases, Sample) and any(
        isinstance(cases.draws[n], Range) for n in job.model.geometry
    ):
        return cases.count
    return min(cases.count, prod(len(np.unique(extent[name])) for name in job.model.geometry))


def _drawn(sample: Sample, counts: Iterator[int]) -> Iterator[Block]:
    from scipy.stats import qmc

    engine = qmc.Sobol(len(sample.draws), rng=sample.seed)
    for count in counts:
        with warnings.catch_warnings():
            # Balance depends on the size of the whole sample, not on that of its first block.
            warnings.filterwarnings("ignore", "The balance properties")
            points = engine.random(count)
        yield {
            name: draw.at(u) if isinstance(draw, Range) else draw[(u * len(draw)).astype(int)]
            for (name, draw), u in zip(sample.draws.items(), points.T, strict=True)
        }
