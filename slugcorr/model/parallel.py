"""Independent pieces of work, in one process or several."""

import signal
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from slugcorr.model.arrays import Progress
from slugcorr.model.errors import require_range

Task = TypeVar("Task")
Done = TypeVar("Done")

MOST_JOBS = 256


def _leave_interrupts_to_the_parent() -> None:
    """Ctrl-C reaches every process. The parent stops the workers, which need not each complain."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def in_order(
    work: Callable[[Task], Done], tasks: Sequence[Task], jobs: int, stage: str, progress: Progress
) -> list[Done]:
    """The outcome of `work` on each task, from `jobs` processes, with `progress` told of each."""
    require_range("jobs", jobs, 1, MOST_JOBS)
    outcomes: Iterable[Done] = map(work, tasks)
    if jobs > 1 and len(tasks) > 1:
        from joblib.externals.loky import get_reusable_executor

        pool = get_reusable_executor(
            min(jobs, len(tasks)), initializer=_leave_interrupts_to_the_parent
        )
        outcomes = pool.map(work, tasks)
    done: list[Done] = []
    try:
        progress(stage, 0, len(tasks))
        for outcome in outcomes:
            done.append(outcome)
            progress(stage, len(done), len(tasks))
    finally:
        if len(done) < len(tasks) and not isinstance(outcomes, map):
            pool.shutdown(kill_workers=True)
    return done
