"""A sliding mean."""

from sunward.compat import const, seldom

_MOST_SAMPLES = const(60)  # shorter ones are merged
_SHORTEST_MEAN_MS = const(10000)


class Window:
    """The mean over the last `span_ms`, however unevenly the samples come."""

    @seldom("start")
    def __init__(self, span_ms: int) -> None:
        self._span_ms = span_ms
        self._lengths_ms: list[int] = []
        self._runs: list[int] = []
        self._total_ms = self._total_run = 0

    def add(self, ms: int, run: int) -> float:
        """Returns the run in a millisecond. Runs are integers, so that the totals never drift."""
        if ms >= self._span_ms:
            self._total_ms, self._total_run = ms, run
            if self._lengths_ms:
                self._lengths_ms, self._runs = [], []
            return run / ms
        span, times, runs = self._span_ms, self._lengths_ms, self._runs
        if self._total_ms and not times:  # the one long sample before this
            times.append(self._total_ms)
            runs.append(self._total_run)
        if times and times[-1] + ms <= span // _MOST_SAMPLES:
            times[-1] += ms
            runs[-1] += run
        else:
            times.append(ms)
            runs.append(run)
        self._total_ms += ms
        self._total_run += run
        while self._total_ms - times[0] >= span:
            self._total_ms -= times.pop(0)
            self._total_run -= runs.pop(0)
        excess = self._total_ms - span
        if excess < 0:  # just after a reset; a moment's wind must not pass for the mean
            return self._total_run / max(self._total_ms, min(span, _SHORTEST_MEAN_MS))
        return (self._total_run - runs[0] * excess / times[0]) / span
