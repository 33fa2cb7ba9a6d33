"""Clocks that stand still while this process loads or compiles loops, which is no method's work."""

import gc
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class _Clock:
    def __init__(self, source: Callable[[], float]) -> None:
        self._source = source
        # One tuple, so that another thread never reads half of a change.
        self._state: tuple[float, float | None] = 0.0, None  # the lag, and a stopped reading

    def read(self) -> float:
        lag, stopped = self._state
        return self._source() - lag if stopped is None else stopped

    def stop(self) -> None:
        self._state = 0.0, self.read()

    def resume(self) -> None:
        self._state = self._source() - self.read(), None


_WALL, _CPU = _Clock(time.perf_counter), _Clock(time.process_time)
perf_counter, process_time = _WALL.read, _CPU.read

_one_thread = threading.RLock()
_stopped = False


def are_stopped() -> bool:
    return _stopped


@contextmanager
def stopped() -> Iterator[None]:
    """The garbage collector pauses too, since it would take a tenth of a compilation."""
    global _stopped
    with _one_thread:
        if _stopped:
            yield
            return
        collecting = gc.isenabled()
        try:
            _stopped = True
            gc.disable()
            _WALL.stop()
            _CPU.stop()
            yield
        finally:
            _WALL.resume()
            _CPU.resume()
            if collecting:
                gc.enable()
            _stopped = False
