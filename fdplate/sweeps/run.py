"""A sweep from start to finish."""

from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from fdplate.errors import InputError
from fdplate.floor.model import FloorModel
from fdplate.inputs.case import Case, naming
from fdplate.inputs.sweep import Options, Sweep
from fdplate.inputs.table import CaseTable
from fdplate.inputs.text import option, shown, suggest
from fdplate.models.base import Size
from fdplate.models.limits import require_memory
from fdplate.solvers.hardware import BACKENDS
from fdplate.storage.provenance import protect_inputs
from fdplate.storage.reader import count_codes
from fdplate.storage.writer import writing
from fdplate.sweeps.cluster import connected
from fdplate.sweeps.contents import sweep_layout, swept_values
from fdplate.sweeps.job import Method, Status, SweepJob
from fdplate.sweeps.plan import SweepPlan, make_plan
from fdplate.sweeps.workers import Hosts, ThisMachine

_METHODS: dict[str, Method | None] = {"auto": None, "condensed": "condensed", "direct": "direct"}
_MOST_WORKERS = 1024
_BLOCK_BYTES = 40 * 10**6


class Observer:
    """Told what happens as it happens. This one ignores it."""

    def warn(self, message: str) -> None: ...

    def start(self, plan: SweepPlan, cases_done: int) -> None: ...

    def advance(self, cases: int) -> None: ...


@dataclass
class Summary:
    plan: SweepPlan
    why_no_gpu: str
    kept: int = 0
    """Cases that an earlier run had finished."""
    refined: int = 0
    failed: dict[Status, int] = field(default_factory=dict)


def plan_sweep(case: Case, method: str) -> SweepPlan:
    """Everything that can be refused is refused here or by the writer, before a case is solved."""
    sweep = case.sweep
    if sweep is None:
        raise InputError(
            f"{case.source}: there is no [sweep] table. Add one, such as [sweep] with "
            "aspect = [1, 1.5, 2] below it, or use fdplate solve."
        )
    method = option("method", method, _METHODS)
    options = sweep.options
    job = SweepJob(
        case.kind, case.structure, case.probes, tuple(sweep.extent), (), options.fields,
        options.storage, options.combination,
    )  # fmt: skip
    with naming(case):
        size = _largest(job, sweep)
        _affordable_workers(case, size)
        _check_first_case(job, method)
        _check_fields(job)
        return make_plan(
            replace(job, results=_results(job, options)), sweep, size, _METHODS[method]
        )


def _check_first_case(job: SweepJob, method: str) -> None:
    model = job.model({})
    if isinstance(model, FloorModel):
        if method == "condensed":
            raise InputError("method: each floor is solved whole. Use auto or direct.")
        model.validate()
        model.load_cases.combination(job.combination)
    elif job.combination is not None:
        raise InputError("sweep.combination: only a [floor] has combinations. Remove it.")
    elif not {"edges", "corners"} & set(job.swept):
        _ = job.model({"divisions": 4}).analog


def _check_fields(job: SweepJob) -> None:
    for name in job.swept if job.fields else ():
        moves_a_mesh = job.kind == "floor" and job.structure.parameters[name].moves_grid
        if moves_a_mesh or name in ("divisions", "panel"):
            raise InputError(
                f"sweep.{name}: fields need one shape of grid. "
                f"Run a sweep for each value of {name}, or remove fields = true."
            )


def _results(job: SweepJob, options: Options) -> tuple[str, ...]:
    model = job.model({})
    dims = set(model.coordinates)
    known = [name for name, quantity in model.quantities.items() if set(quantity.dims) <= dims]
    for name in options.results or ():
        if name not in known:
            raise InputError(f"sweep.results: {shown(name)} is unknown. {suggest(name, known)}")
    return tuple(name for name in known if name in (options.results or known))


def run_sweep(
    case: Case,
    output: Path,
    observer: Observer,
    *,
    method: str,
    backend: str,
    workers: int | None,
    scheduler: Any,
    force: bool,
    resume: bool,
) -> Summary:
    if workers is not None and not (isinstance(workers, int) and 1 <= workers <= _MOST_WORKERS):
        raise InputError(f"workers: {shown(workers)} is not allowed. Give 1 to {_MOST_WORKERS}.")
    if workers is not None and scheduler is not None:
        raise InputError("workers: a scheduler brings its own. Drop --workers or --scheduler.")
    backend = option("backend", backend, BACKENDS)
    protect_inputs(case, output)
    plan = plan_sweep(case, method)
    with _hosts(case, plan, observer, workers, scheduler) as hosts:
        used, why_no_gpu = hosts.backend(backend)
        summary = Summary(replace(plan, job=replace(plan.job, backend=used)), why_no_gpu)
        _fill(case, summary, output, hosts, observer, force=force, resume=resume)
    summary.failed = {Status(code): n for code, n in count_codes(output, "status").items()}
    if summary.failed:
        reasons = (f"{n:,} {s.name.lower().replace('_', ' ')}" for s, n in summary.failed.items())
        observer.warn(f"some cases failed, and hold NaN; see status: {', '.join(reasons)}.")
    return summary


def _hosts(
    case: Case, plan: SweepPlan, observer: Observer, workers: int | None, scheduler: Any
) -> AbstractContextManager[Hosts]:
    if scheduler is not None:
        return connected(scheduler, observer.warn)
    return nullcontext(ThisMachine(workers, _affordable_workers(case, plan.size)))


def _fill(
    case: Case,
    summary: Summary,
    output: Path,
    hosts: Hosts,
    observer: Observer,
    *,
    force: bool,
    resume: bool,
) -> None:
    plan = summary.plan
    model = plan.job.model({})
    warnings = model.warnings(plan.sweep.extent, isinstance(plan.sweep.cases, CaseTable))
    if isinstance(model, FloorModel):
        warnings += model.result_warnings(model.load_cases.combination(plan.job.combination))
    with writing(output, sweep_layout(case, plan, warnings), force=force, resume=resume) as writer:
        for warning in warnings:
            observer.warn(warning)
        summary.kept = plan.count if writer.is_whole else sum(map(plan.cases_in, writer.done))
        observer.start(plan, summary.kept)
        if writer.is_whole:
            return
        waiting = (item for item in plan.blocks() if item[0] not in writer.done)
        with hosts.workers(plan.job) as pool, closing(pool.run(waiting)) as finished:
            for number, block, result in finished:
                writer.write(number, result.arrays | swept_values(plan, number, block))
                summary.refined += result.refined
                observer.advance(plan.cases_in(number))


def _largest(job: SweepJob, sweep: Sweep) -> Size:
    """A floor's mesh is judged at its finest, with all else at its largest."""
    extent = {name: sweep.extent[name] for name in job.geometry}
    geometry = {n: v.max().item() for n, v in extent.items() if v.dtype.kind in "if"}
    geometry |= {"panel": "exterior"} if "panel" in extent else {}
    geometry |= {"mesh": extent["mesh"].min()} if "mesh" in extent else {}
    try:
        model = job.model(geometry)
        size = model.size
    except InputError:
        model = job.model({})
        size = model.size
    if isinstance(model, FloorModel):
        model.require_size()
    return size


def _affordable_workers(case: Case, size: Size) -> int:
    """A worker holds one geometry, a band for each of up to eight vector lanes, and its blocks."""
    if case.kind == "floor":
        return require_memory(size, size.memory + _BLOCK_BYTES, "floor.mesh", "Use a coarser mesh.")
    table = "sweep" if case.sweep and "divisions" in case.sweep.extent else case.kind
    needed = size.memory + 64 * size.nodes * size.band + _BLOCK_BYTES
    return require_memory(size, needed, f"{table}.divisions")
