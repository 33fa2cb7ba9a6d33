"""The proximal map of one-dimensional total variation, as the slopes of a taut string.

The running sum of the answer is the shortest path that stays within the penalty of the running sum
of y (Davies and Kovac 2001). Beyond its last known bend, it lies between a convex hull under the
ceiling of that tube and a concave hull over its floor.
"""

import numpy as np

from repro._checks import Array
from repro._jit import compiled


def taut_string(y: Array, penalty: float) -> Array:
    """The minimiser of ½‖x − y‖² + penalty·TV(x), for a positive penalty."""
    if penalty >= y.size * float(np.ptp(y)):  # the tube is so wide that it would round y away
        return np.full(y.size, y.mean())
    x = np.empty(y.size)
    _pull(y, penalty, np.empty((2 * y.size, 2)), x)
    return x


@compiled
def _pull(y: Array, penalty: float, edges: Array, x: Array) -> None:
    """Each hull is a queue of edges (run, rise), in its own half of ``edges``.

    The floor's rises are negated, so that both hulls are convex. The string can bend only the way
    that y does, so a point joins one hull alone: the near one, which has ``sign``. It joins and
    leaves once, so the time is linear. Unsigned indices spare Numba's test for negative ones.
    """
    n, done, sign = y.size, 0, 1.0
    head, tail, far_head, far_tail = 0, 0, n, n
    run, rise, far_run, far_rise = 0.0, penalty, 0.0, penalty  # since each hull's last point
    for i in range(n):
        run, rise = run + 1, rise + sign * y[i]
        far_run, far_rise = far_run + 1, far_rise - sign * y[i]
        if i == n - 1:  # the string ends in the middle of the tube
            rise -= penalty
        elif sign * (y[i + 1] - y[i]) < 0:
            head, tail, far_head, far_tail = far_head, far_tail, head, tail
            run, rise, far_run, far_rise, sign = far_run, far_rise, run, rise, -sign

        while tail > head:
            last = np.uint64(tail - 1)
            if edges[last, 1] * run < rise * edges[last, 0]:
                break
            run, rise, tail = run + edges[last, 0], rise + edges[last, 1], tail - 1
        if tail == head:  # a straight line to the point may cross the far hull, and bend around it
            head = tail = 0 if sign > 0 else n
            while far_head < far_tail:
                length, height = edges[np.uint64(far_head), 0], edges[np.uint64(far_head), 1]
                if rise * length + height * run >= 0:
                    break
                for j in range(int(length)):
                    x[np.uint64(done + j)] = -sign * height / length
                done, far_head = done + int(length), far_head + 1
                run, rise = run - length, rise + height
        edges[np.uint64(tail), 0], edges[np.uint64(tail), 1] = run, rise
        run, rise, tail = 0.0, 0.0, tail + 1

    for edge in range(head, tail):
        length, height = edges[edge, 0], edges[edge, 1]
        for j in range(int(length)):
            x[np.uint64(done + j)] = sign * height / length
        done += int(length)
