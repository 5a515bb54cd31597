"""Keeping a bounded number of blocks in flight, on this machine's threads."""

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager
from contextvars import copy_context
from dataclasses import dataclass
from itertools import islice
from typing import Protocol

from threadpoolctl import threadpool_limits

from fdplate.machine import cores
from fdplate.progress import within
from fdplate.solvers.hardware import find_backend, look_for_gpu
from fdplate.sweeps.evaluate import Evaluated, Evaluator
from fdplate.sweeps.job import Block, SweepJob


@dataclass(frozen=True)
class Workers:
    submit: Callable[[Block], Future[Evaluated]]
    room: Callable[[], int]
    """How many blocks may be in flight. A cluster's size can change."""

    def run(
        self, blocks: Iterator[tuple[int, Block]], title: Callable[[int], str]
    ) -> Generator[tuple[int, Block, Evaluated]]:
        """Each block with its results, as they finish."""
        flying: dict[Future[Evaluated], tuple[int, Block]] = {}
        try:
            while True:
                for number, block in islice(blocks, max(self.room() - len(flying), 0)):
                    with within(title(number)):
                        flying[self.submit(block)] = number, block
                if not flying:
                    return
                # The timeout lets Ctrl-C through on Windows, and new workers be given blocks.
                for future in wait(flying, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    yield *flying.pop(future), future.result()
        finally:
            for future in flying:
                future.cancel()


class Hosts(Protocol):
    def backend(self, asked: str) -> tuple[str, str]:
        """The back end that will be used, and why a GPU that was sought is not."""

    def workers(self, job: SweepJob) -> AbstractContextManager[Workers]: ...


@dataclass(frozen=True)
class ThisMachine:
    threads: int | None
    most_threads: int
    """As many as there is memory for."""

    def backend(self, asked: str) -> tuple[str, str]:
        used = find_backend(asked).name
        return used, str(look_for_gpu()) if (asked, used) == ("auto", "cpu") else ""

    @contextmanager
    def workers(self, job: SweepJob) -> Iterator[Workers]:
        """Each thread has a block to itself, so BLAS must not start threads of its own."""
        evaluate = Evaluator(job)
        count = min(self.threads or (1 if job.backend == "gpu" else cores()), self.most_threads)
        with threadpool_limits(1), ThreadPoolExecutor(count) as pool:

            def submit(block: Block) -> Future[Evaluated]:
                # The context carries whoever listens for progress.
                return pool.submit(copy_context().run, evaluate, block)

            try:
                yield Workers(submit, lambda: 2 * count)
            finally:
                evaluate.stopped.set()
