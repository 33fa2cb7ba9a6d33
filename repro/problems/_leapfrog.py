"""The time steps of a Mindlin plate, by the leapfrog scheme on staggered grids."""

import numpy as np

from repro._checks import Array
from repro._jit import compiled


@compiled
def advance(
    v: Array,
    turn_x: Array,
    turn_y: Array,
    M_x: Array,
    M_y: Array,
    M_xy: Array,
    Q_x: Array,
    Q_y: Array,
    of_v: Array,
    of_turn_x: Array,
    of_turn_y: Array,
    of_M: Array,
    of_M_xy: Array,
    of_Q_x: Array,
    of_Q_y: Array,
    nu: np.float32,
    h: np.float32,
    cells: Array,
    kicks: Array,
    force: Array,
) -> None:
    """A step for each value of the force. Arrays of faces and corners are one longer there."""
    rows, columns = v.shape
    for push in force:
        for i in range(rows):
            for j in range(columns):
                along, down = turn_x[i, j + 1] - turn_x[i, j], turn_y[i + 1, j] - turn_y[i, j]
                M_x[i, j] += of_M[i, j] * (along + nu * down)
                M_y[i, j] += of_M[i, j] * (down + nu * along)
            for j in range(columns - 1):
                Q_x[i, j + 1] += of_Q_x[i, j + 1] * (v[i, j + 1] - v[i, j] + h * turn_x[i, j + 1])
            if i:
                for j in range(columns):
                    Q_y[i, j] += of_Q_y[i, j] * (v[i, j] - v[i - 1, j] + h * turn_y[i, j])
                for j in range(columns - 1):
                    skew = turn_x[i, j + 1] - turn_x[i - 1, j + 1] + turn_y[i, j + 1] - turn_y[i, j]
                    M_xy[i, j + 1] += of_M_xy[i, j + 1] * skew

        for i in range(rows):
            for j in range(columns):
                v[i, j] += of_v[i, j] * (Q_x[i, j + 1] - Q_x[i, j] + Q_y[i + 1, j] - Q_y[i, j])
            for j in range(columns - 1):
                torque = M_x[i, j + 1] - M_x[i, j] + M_xy[i + 1, j + 1] - M_xy[i, j + 1]
                turn_x[i, j + 1] += of_turn_x[i, j + 1] * (torque - h * Q_x[i, j + 1])
            turn_x[i, 0] += of_turn_x[i, 0] * M_x[i, 0]
            turn_x[i, columns] -= of_turn_x[i, columns] * M_x[i, columns - 1]
            if i:
                for j in range(columns):
                    torque = M_y[i, j] - M_y[i - 1, j] + M_xy[i, j + 1] - M_xy[i, j]
                    turn_y[i, j] += of_turn_y[i, j] * (torque - h * Q_y[i, j])
        for j in range(columns):
            turn_y[0, j] += of_turn_y[0, j] * M_y[0, j]
            turn_y[rows, j] -= of_turn_y[rows, j] * M_y[rows - 1, j]
        for k in range(kicks.size):
            v[cells[k, 0], cells[k, 1]] += kicks[k] * push
