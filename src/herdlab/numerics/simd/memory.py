"""The places in which traced code keeps its values.

All that changes lives in the rows of one block of memory, with a float a lane in each row. So a
kernel can stop and go on, and a value never has to be merged where branches meet.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from herdlab.numerics.simd.values import FLOAT, Value, where

if TYPE_CHECKING:
    from herdlab.numerics.simd.code import Code

# An int, or inside a loop a single integer `Value`.
Index = Any


class Row(Value):
    """A row of the memory. Each use reads it anew; `now` keeps what it holds."""

    def __init__(self, code: "Code", index: Index) -> None:
        super().__init__(code, "")
        self.index = index

    @property
    def name(self) -> str:
        place = f"ptr {self._address()}, align {self.code.alignment}"
        return self.code.assign(f"load {self.type}, {place}")

    def now(self) -> Value:
        return Value(self.code, self.name)

    def set(self, value: Value | float, only: Value | None = None) -> None:
        value = self.like(value) if only is None else where(only, value, self)
        self.code.write(f"store {value}, ptr {self._address()}, align {self.code.alignment}")

    def lane(self, lane: Index) -> "Cell":
        return Array(self.code, self._address())[lane]

    def _address(self) -> str:
        row = self.code.integer(self.index)
        return self.code.assign(f"getelementptr inbounds {self.type}, ptr %memory, {row}")


class Rows:
    """Adjacent rows, which a loop can index."""

    def __init__(self, code: "Code", first: Index, count: int) -> None:
        self._code, self.first, self._count = code, first, count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Index) -> Row:
        return Row(self._code, self.first + index)

    def __iter__(self) -> Iterator[Row]:
        return (self[i] for i in range(self._count))


class Local(Value):
    """As a row, but in registers. It must not be set inside a branch or a loop."""

    def now(self) -> Value:
        return Value(self.code, self.name)

    def set(self, value: Value | float) -> None:
        self._name = self.like(value).name


class Cell:
    """One float in memory."""

    def __init__(self, code: "Code", address: str) -> None:
        self._code, self._address = code, address

    def get(self) -> Value:
        name = self._code.assign(f"load double, ptr {self._address}")
        return Value(self._code, name, FLOAT, False)

    def set(self, value: Value | float) -> None:
        value = Value(self._code, "", FLOAT, False).like(value)
        self._code.write(f"store {value}, ptr {self._address}")


class Array:
    """Floats behind a pointer."""

    def __init__(self, code: "Code", pointer: str) -> None:
        self._code, self._pointer = code, pointer

    def __getitem__(self, index: Index) -> Cell:
        place = f"getelementptr inbounds double, ptr {self._pointer}, {self._code.integer(index)}"
        return Cell(self._code, self._code.assign(place))
