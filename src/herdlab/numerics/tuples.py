"""Arithmetic on tuples of floats, which numba keeps in registers where arrays cost a load each."""

from typing import Any

from numba import types
from numba.extending import intrinsic

State = tuple[float, ...]


@intrinsic
def weighted_sum(typing_context: Any, weights: Any, vectors: Any) -> Any:
    """weights[0] * vectors[0] + weights[1] * vectors[1] + ..., added from the left."""
    if not (_is_state(weights) and isinstance(vectors, types.UniTuple)):
        return None
    if not _is_state(vectors.dtype) or len(weights) != len(vectors):
        return None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def component(i: int) -> Any:
            total = None
            for j in range(len(weights)):
                term = builder.fmul(
                    builder.extract_value(arguments[0], j),
                    builder.extract_value(arguments[1], [j, i]),
                )
                total = term if total is None else builder.fadd(total, term)
            return total

        components = [component(i) for i in range(len(vectors.dtype))]
        return context.make_tuple(builder, vectors.dtype, components)

    return vectors.dtype(weights, vectors), generate


@intrinsic
def as_state(typing_context: Any, array: Any, like: Any) -> Any:
    """The first len(like) entries of a contiguous 1-D array of floats, as a tuple."""
    if array != types.float64[::1] or not _is_state(like):
        return None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        places = [context.get_constant(types.intp, i) for i in range(len(like))]
        entries = [builder.load(builder.gep(data, [place])) for place in places]
        return context.make_tuple(builder, like, entries)

    return like(array, like), generate


def _is_state(kind: Any) -> bool:
    return isinstance(kind, types.UniTuple) and kind.dtype == types.float64
