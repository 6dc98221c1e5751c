r"""
Long runs: a map over tasks that takes an executor and shows its progress
"""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from typing import Any

from sage_ringalg.support.checks import brief

QUIET_SECONDS = 2.0


def run_tasks(
    function: Callable[[Any], Any], tasks: Sequence[Any], executor: Executor | None, label: str, progress: bool | None
) -> Iterator[Any]:
    r"""
    Yield ``function(task)`` for each task, in order.

    The function, the tasks and the results must be plain data: an executor may unpickle them in any thread,
    where Sage cannot build every ring.

    Progress goes to standard error: always or never if ``progress`` says so, and by default once the run
    has taken two seconds. An error or an interrupt cancels the tasks that have not started.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_ringalg.support.runs import run_tasks
        sage: with ThreadPoolExecutor(2) as pool:
        ....:     print(list(run_tasks(abs, [-1, -2], pool, "signs", False)))
        [1, 2]
    """
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"the executor must be a concurrent.futures executor, not {brief(executor)}")
    futures = [] if executor is None else [executor.submit(function, task) for task in tasks]
    due, shown = time.monotonic() + (0 if progress else QUIET_SECONDS), False
    try:
        for done, task in enumerate(tasks, 1):
            yield futures[done - 1].result() if futures else function(task)
            if (progress or progress is None) and (time.monotonic() >= due or (shown and done == len(tasks))):
                print(f"\r{label}: {done} of {len(tasks)}", end="", file=sys.stderr, flush=True)
                due, shown = time.monotonic() + 0.2, True
    finally:
        for future in futures:
            if not future.done():
                future.cancel()
        if shown:
            print(file=sys.stderr)
