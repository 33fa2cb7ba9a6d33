"""The compiled loop that fits each row of a factor, and the vector type that it is written in.

A factor's rows are too short for a loop over one to run well. So their width is made part of an
array's type, and a whole row is one value, which LLVM keeps in vector registers. The loop is
compiled once for each width.
"""

import operator
from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from repro._checks import Array
from repro._jit import compiled
from repro.solvers.lowrank._padding import LINE


@compiled
def fit_rows(
    offsets: Array,
    columns: Array,
    values: Array,
    R: Array,
    diagonals: Array,
    gain: float,
    steps: int,
    relaxation: float,
    L: Array,
    misfits: Array,
    start: int,
    stop: int,
) -> None:
    """Preconditioned conjugate gradients on each row of L, in place; see ``Rows.refit``.

    ``diagonals`` has the ridge, what an entry adds to it, the curvature that an entry adds on
    average, and 1 for each unknown that is free to move.
    """
    free = _load(diagonals, 3)
    zero = 0.0 * free
    for i in range(start, stop):
        x, first, end = _load(L, i), np.uint64(offsets[i]), np.uint64(offsets[i + 1])
        if first == end:
            _store(L, i, x - free * x)
            continue
        count = float(end - first)
        ridge = _load(diagonals, 0) + count * _load(diagonals, 1)
        scale = free / (ridge + count * _load(diagonals, 2))
        descent, misfit = zero, 0.0
        for e in range(first, end):
            row = _load(R, columns[e])
            residual = values[e] - row @ x
            descent, misfit = descent + residual * row, misfit + residual * residual

        slope = descent - ridge * x
        direction, move, bent = scale * slope, zero, zero
        steepness = direction @ slope
        enough = gain * gain * steepness
        for _ in range(steps):
            bend = zero  # the Gram matrix times the direction
            for e in range(first, end):
                row = _load(R, columns[e])
                bend = bend + (row @ direction) * row
            curvature = direction @ (bend + ridge * direction)
            if not curvature * 1e12 > steepness:  # only rounding lies along this direction
                break
            length, previous = steepness / curvature, steepness
            move, bent = move + length * direction, bent + length * bend
            slope = slope - length * (bend + ridge * direction)
            steepness = (scale * slope) @ slope
            if not steepness > enough:
                break
            direction = scale * slope + steepness / previous * direction

        _store(L, i, x + relaxation * move)
        misfits[i] = misfit - relaxation * (move @ (2.0 * descent - relaxation * bent))


def _load(rows: Array, index: int) -> Any:
    """In compiled code, this and ``_store`` work on a ``_Vector``."""
    return rows["row"][index].copy()


def _store(rows: Array, index: int, vector: Any) -> None:
    rows["row"][index] = vector


class _Vector(types.Type):
    """A row of doubles. It has +, -, * and /, whose left operand may be a float, and @."""

    def __init__(self, width: int) -> None:
        self.lines = width // LINE
        super().__init__(f"Vector({width})")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    """An array of lines. LLVM would split one vector into scalars, unless its width were 2ᵏ."""

    def __init__(self, manager: Any, kind: _Vector) -> None:
        line = ir.VectorType(ir.DoubleType(), LINE)
        super().__init__(manager, kind, ir.ArrayType(line, kind.lines))


def _vector_of(rows: Any) -> _Vector:
    return _Vector(rows.dtype.typeof("row").nitems)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    rows = context.make_array(kind)(context, builder, values[0])
    index = context.cast(builder, values[1], signature.args[1], types.intp)
    first = cgutils.get_item_pointer(context, builder, kind, rows, [index])
    return builder.bitcast(first, context.get_value_type(_vector_of(kind)).as_pointer())


type_callable(_load)(lambda _: lambda rows, index: _vector_of(rows))
type_callable(_store)(lambda _: lambda rows, index, vector: types.none)


@lower_builtin(_load, types.Array, types.Integer)
def _emit_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=8)


@lower_builtin(_store, types.Array, types.Integer, _Vector)
def _emit_store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _address(context, builder, signature, values), align=8)
    return context.get_dummy_value()


def _by_lines(builder: Any, instruction: str, left: Any, right: Any) -> list[Any]:
    rights = cgutils.unpack_tuple(builder, right)
    if left.type == ir.DoubleType():
        index = ir.IntType(32)
        first = builder.insert_element(rights[0].type(None), left, index(0))
        zeros = ir.VectorType(index, LINE)(None)
        lefts = [builder.shuffle_vector(first, first, zeros)] * len(rights)
    else:
        lefts = cgutils.unpack_tuple(builder, left)
    return list(map(getattr(builder, instruction), lefts, rights))


def _define_elementwise(operation: Any, instruction: str) -> None:
    def result(left: Any, right: Any) -> Any:
        return right if isinstance(right, _Vector) and left in (right, types.float64) else None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.pack_array(builder, _by_lines(builder, instruction, *values))

    type_callable(operation)(lambda _: result)
    for left in (_Vector, types.float64):
        lower_builtin(operation, left, _Vector)(emit)


_define_elementwise(operator.add, "fadd")
_define_elementwise(operator.sub, "fsub")
_define_elementwise(operator.mul, "fmul")
_define_elementwise(operator.truediv, "fdiv")


@type_callable(operator.matmul)
def _inner_type(_: Any) -> Any:
    return lambda x, y: types.float64 if isinstance(x, _Vector) and x == y else None


@lower_builtin(operator.matmul, _Vector, _Vector)
def _emit_inner(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    line, double = reduce(builder.fadd, _by_lines(builder, "fmul", *values)), ir.DoubleType()
    kind = ir.FunctionType(double, [double, line.type])
    name = f"llvm.vector.reduce.fadd.v{LINE}f64"
    add = cgutils.get_or_insert_function(builder.module, kind, name)
    return builder.call(add, [double(-0.0), line], fastmath=("reassoc",))
