"""Run jobs on this machine's cores.

Each job gets a process of its own. In a pool, one process that dies takes all the jobs with it.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # `warm_up` must not wait for the simulator to load
    from sunward_sim.sweep.job import Task, Work

_TRIES = 2


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run(
    work: Work, tasks: Sequence[Task], workers: int | None = None
) -> Generator[tuple[int, Any], None, None]:
    """A `Runner`. A job whose process is killed is tried once more."""
    from sunward_sim.sweep.job import Failure

    if not tasks:
        return
    context = _context()
    waiting = deque((index, 1) for index in range(len(tasks)))
    running: dict[Any, tuple[Any, int, int]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < (workers or cores()):
                index, tries = waiting.popleft()
                reader, writer = context.Pipe(duplex=False)
                process = context.Process(target=_serve, args=(writer, work, tasks[index]))
                with _interrupt_held():
                    process.start()
                    writer.close()
                    running[reader] = process, index, tries
            for reader in wait(list(running)):
                process, index, tries = running[reader]
                value = _receive(reader)
                del running[reader]
                process.join()
                if value:
                    yield index, value[0]
                elif tries < _TRIES:
                    waiting.append((index, tries + 1))
                else:
                    yield index, Failure(f"its process died with status {process.exitcode}")
    finally:
        for process, _, _ in running.values():
            process.terminate()
            process.join()


def warm_up() -> None:
    """Let the workers load the simulator in the background, while the caller does the same."""
    _context()


def _context() -> Any:
    """A fork server imports the simulator once, and is safe beside the progress bar's thread."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__, "sunward_sim.sweep.job", "sunward_sim.run"])
    from multiprocessing import forkserver

    with _on_interrupt(signal.SIG_IGN):  # which the server and its children then inherit
        forkserver.ensure_running()
    return context


@contextmanager
def _on_interrupt(handler: Any) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():  # it alone has signals
        yield
        return
    before = signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _interrupt_held() -> Iterator[None]:
    """Ctrl-C waits for the block's end: a process left half started would print a traceback."""
    caught: list[object] = []
    with _on_interrupt(lambda *arguments: caught.append(arguments)):
        yield
    if caught:
        signal.raise_signal(signal.SIGINT)


def _serve(writer: Connection, work: Work, task: Task) -> None:
    from sunward_sim.sweep.job import attempt

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    writer.send(attempt(work, *task))


def _receive(reader: Any) -> list[Any]:
    """The one value sent, or none if the sender died."""
    with reader:
        try:
            return [reader.recv()]
        except (EOFError, OSError):
            return []
