"""Independent pieces of work, in one process or several."""

import os
import signal
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from slugcorr.core.arrays import Progress
from slugcorr.core.errors import require_range

Task = TypeVar("Task")
Done = TypeVar("Done")

MOST_JOBS = 256


def _in_worker(work: Callable[[Task], Done], task: Task, parent: int) -> Done:
    """Ctrl-C reaches every process. The parent stops the workers, which need not each complain."""
    if os.getpid() != parent:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    return work(task)


def in_order(
    work: Callable[[Task], Done], tasks: Sequence[Task], jobs: int, stage: str, progress: Progress
) -> list[Done]:
    """The outcome of `work` on each task, from `jobs` processes, with `progress` told of each."""
    require_range("jobs", jobs, 1, MOST_JOBS)
    outcomes: Iterable[Done] = map(work, tasks)
    if jobs > 1 and len(tasks) > 1:
        from joblib import Parallel, delayed

        parallel = Parallel(min(jobs, len(tasks)), return_as="generator", batch_size=1)
        outcomes = parallel(delayed(_in_worker)(work, task, os.getpid()) for task in tasks)
    done: list[Done] = []
    progress(stage, 0, len(tasks))
    for outcome in outcomes:
        done.append(outcome)
        progress(stage, len(done), len(tasks))
    return done
