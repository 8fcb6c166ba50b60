"""Run jobs on a Dask scheduler's workers."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from sunward_sim.errors import InputError
from sunward_sim.sweep.job import Failure, Task, Work, attempt
from sunward_sim.weather.series import Weather

_CONNECT_S = 10


def run(
    work: Work, tasks: Sequence[Task], address: str, note: Callable[[str], None]
) -> Generator[tuple[int, Any], None, None]:
    """A `Runner`. The scheduler gives a lost worker's jobs to the others."""
    if not tasks:
        return
    dask = _distributed()
    try:
        client = dask.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}); "
            "give the address that `dask scheduler` prints"
        ) from None
    with client:
        if not client.nthreads():
            note(f"waiting for a worker; start one with `dask worker {address} --nthreads 1`")
        # Each weather goes once, and as a task: scattered data would be lost with its worker.
        weathers = dict.fromkeys(weather for weather, _ in tasks)
        sent = {weather: client.submit(_same, weather, pure=False) for weather in weathers}
        futures = {
            client.submit(attempt, work, sent[weather], job, pure=False): index
            for index, (weather, job) in enumerate(tasks)
        }
        for future in dask.as_completed(futures, loop=client.loop):
            try:
                value = future.result()
            except (Exception, CancelledError) as error:
                value = Failure(f"lost on the cluster ({type(error).__name__}: {error})")
            yield futures.pop(future), value
            future.release()


def _same(weather: Weather) -> Weather:
    return weather


def _distributed() -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; in Sunward's folder, run pip install '.[dask]'"
        ) from None
    return distributed
