"""The search for a transition in an integer size, such as a sparsity or a rank."""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from itertools import count
from typing import NamedTuple

_GOLDEN = (5**0.5 - 1) / 2  # its multiples fill the unit interval evenly, wherever they stop


class Attempt(NamedTuple):
    size: int
    instance: int  # counts from 0 at each size
    success: bool


class Attempts:
    """Outcomes of ``succeeds(size, instance)``, each on an instance not yet tried."""

    def __init__(self, succeeds: Callable[[int, int], bool]) -> None:
        self.succeeds = succeeds
        self.seen: dict[int, list[bool]] = defaultdict(list)

    def attempt(self, size: int) -> Attempt:
        instance = len(self.seen[size])
        self.seen[size].append(success := self.succeeds(size, instance))
        return Attempt(size, instance, success)

    def bracket(self, largest: int, streak: int) -> Generator[Attempt, None, tuple[int, int]]:
        """Bisect for a size with ``streak`` successes in a row, and one with as many failures.

        Returns the two: 0 and ``largest + 1`` where there is none.
        """
        # The bisections share their outcomes until a size has both kinds, so they cannot cross.
        low = yield from self._edge(0, largest + 1, streak, success=True)
        high = yield from self._edge(largest + 1, 0, streak, success=False)
        return low, high

    def _edge(
        self, certain: int, beyond: int, streak: int, success: bool
    ) -> Generator[Attempt, None, int]:
        """The last size, going from ``certain`` to ``beyond``, with only this outcome."""
        while abs(beyond - certain) > 1:
            seen = self.seen[size := (certain + beyond) // 2]
            while len(seen) < streak and (not success) not in seen:
                yield self.attempt(size)
            certain, beyond = (certain, size) if (not success) in seen else (size, beyond)
        return certain


def search(succeeds: Callable[[int, int], bool], largest: int, streak: int) -> Iterator[Attempt]:
    """Outcomes of ``succeeds(size, instance)`` for sizes from 1 to ``largest``, without end.

    Two bisections find the band that reaches from ``streak`` successes in a row to as many
    failures. All later attempts are spread evenly over it (Wei 2014, section 3.5.2).
    """
    attempts = Attempts(succeeds)
    low, high = yield from attempts.bracket(largest, streak)
    band = range(max(low, 1), min(high, largest) + 1)
    for step in count(1):
        yield attempts.attempt(band[int(step * _GOLDEN % 1 * len(band))])
