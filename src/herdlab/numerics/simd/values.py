"""Values whose arithmetic writes LLVM code in place of computing."""

import struct
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from herdlab.numerics.simd.code import Code

FLOAT, INTEGER, TRUTH = "double", "i64", "i1"
_ON_INTEGERS = {"fadd": "add", "fsub": "sub", "fmul": "mul", "olt": "slt", "ole": "sle"}
_ON_INTEGERS |= {"ogt": "sgt", "oge": "sge", "oeq": "eq", "une": "ne"}


class Value:
    """One float, integer or truth in each lane, or a single one for all if it is not `wide`."""

    def __init__(self, code: "Code", name: str, element: str = FLOAT, wide: bool = True) -> None:
        self.code, self._name, self.element, self.wide = code, name, element, wide

    @property
    def name(self) -> str:
        return self._name

    @property
    def type(self) -> str:
        return self.code.vector(self.element) if self.wide else self.element

    def __str__(self) -> str:
        return f"{self.type} {self.name}"

    def __bool__(self) -> bool:
        raise TypeError("lanes have no truth while they are traced; use `where` or `Code.when`")

    def like(self, other: "Value | float") -> "Value":
        """`other`, which as a number takes this value's type."""
        if isinstance(other, Value):
            return other
        text = f"0x{struct.pack('>d', other).hex()}" if self.element == FLOAT else str(int(other))
        text = f"splat ({self.element} {text})" if self.wide else text
        return Value(self.code, text, self.element, self.wide)

    def emit(self, instruction: str, element: str = "") -> "Value":
        return Value(self.code, self.code.assign(instruction), element or self.element, self.wide)

    def _binary(self, operation: str, other: "Value | float") -> "Value":
        if self.element != FLOAT:
            operation = _ON_INTEGERS.get(operation, operation)
        return self.emit(f"{operation} {self}, {self.like(other).name}")

    def _compared(self, relation: str, other: "Value | float") -> "Value":
        test = f"fcmp {relation}" if self.element == FLOAT else f"icmp {_ON_INTEGERS[relation]}"
        return self.emit(f"{test} {self}, {self.like(other).name}", TRUTH)

    def __add__(self, other: "Value | float") -> "Value":
        return self._binary("fadd", other)

    def __sub__(self, other: "Value | float") -> "Value":
        return self._binary("fsub", other)

    def __mul__(self, other: "Value | float") -> "Value":
        return self._binary("fmul", other)

    def __truediv__(self, other: "Value | float") -> "Value":
        return self._binary("fdiv", other)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: float) -> "Value":
        return self.like(other) - self

    def __rtruediv__(self, other: float) -> "Value":
        return self.like(other) / self

    def __neg__(self) -> "Value":
        return self.emit(f"fneg {self}")

    def __abs__(self) -> "Value":
        return self.code.intrinsic("fabs", self)

    def __lt__(self, other: "Value | float") -> "Value":
        return self._compared("olt", other)

    def __le__(self, other: "Value | float") -> "Value":
        return self._compared("ole", other)

    def __gt__(self, other: "Value | float") -> "Value":
        return self._compared("ogt", other)

    def __ge__(self, other: "Value | float") -> "Value":
        return self._compared("oge", other)

    def __eq__(self, other: Any) -> "Value":  # type: ignore[override]
        return self._compared("oeq", other)

    def __ne__(self, other: Any) -> "Value":  # type: ignore[override]
        return self._compared("une", other)

    def __and__(self, other: "Value | int") -> "Value":
        return self._binary("and", other)

    def __or__(self, other: "Value | int") -> "Value":
        return self._binary("or", other)

    def __xor__(self, other: "Value | int") -> "Value":
        return self._binary("xor", other)

    def __invert__(self) -> "Value":
        return self ^ -1

    def __lshift__(self, bits: int) -> "Value":
        return self._binary("shl", bits)

    def __rshift__(self, bits: int) -> "Value":
        return self._binary("lshr", bits)

    def view(self, element: str) -> "Value":
        """The same bits as floats or integers."""
        return self.emit(f"bitcast {self} to {self.code.vector(element)}", element)

    def converted(self) -> "Value":
        """A single whole float as an integer, or the reverse."""
        if self.element == FLOAT:
            return self.emit(f"fptosi {self} to i64", INTEGER)
        return self.emit(f"sitofp {self} to double", FLOAT)


def where(mask: Value, chosen: Value | float, otherwise: Value | float) -> Value:
    typed = (value for value in (chosen, otherwise) if isinstance(value, Value))
    model = next(typed, mask.code.constant(0.0))
    return model.emit(f"select {mask}, {model.like(chosen)}, {model.like(otherwise)}")


def minimum(value: Value, limit: Value | float) -> Value:
    """`value` if either is NaN."""
    return where(value > limit, limit, value)


def maximum(value: Value, limit: Value | float) -> Value:
    """`value` if either is NaN."""
    return where(value < limit, limit, value)


def sqrt(value: Value) -> Value:
    return value.code.intrinsic("sqrt", value)


def copysign(size: Value | float, sign: Value) -> Value:
    return sign.code.intrinsic("copysign", sign.like(size), sign)
