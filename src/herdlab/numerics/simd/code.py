"""A module of LLVM code while it is written: its rows, branches, loops and functions."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from herdlab.numerics.simd.memory import Cell, Index, Local, Row, Rows
from herdlab.numerics.simd.values import FLOAT, INTEGER, TRUTH, Value

# Longer loops stay loops, which keeps the time to compile short.
_UNROLLED = 4


class Code:
    def __init__(self, width: int) -> None:
        self.width, self.alignment, self.row_count = width, min(8 * width, 64), 0
        self._lines: list[str] = []
        self._module: dict[str, None] = {}
        self._numbers = itertools.count()

    def __len__(self) -> int:
        """The lines so far of the function that is being written."""
        return len(self._lines)

    def text(self) -> str:
        # Else LLVM halves the vectors on the CPUs that prefer 256 bits.
        attributes = 'attributes #0 = { nounwind noinline "min-legal-vector-width"="512" }'
        return "\n".join([*self._module, attributes])

    def vector(self, element: str) -> str:
        return f"<{self.width} x {element}>"

    def write(self, line: str) -> None:
        self._lines.append(line)

    def assign(self, instruction: str) -> str:
        name = f"%v{next(self._numbers)}"
        self.write(f"{name} = {instruction}")
        return name

    def constant(self, number: float) -> Value:
        return Value(self, "").like(number)

    def integer(self, number: Index) -> Value:
        return Value(self, "", INTEGER, False).like(number)

    def intrinsic(self, name: str, *arguments: Value) -> Value:
        first = arguments[0]
        suffix = f"v{self.width}f64" if first.element == FLOAT else first.element
        function = f"{first.type} @llvm.{name}.{suffix}"
        self._module[f"declare {function}({', '.join(a.type for a in arguments)})"] = None
        return first.emit(f"call {function}({', '.join(map(str, arguments))})")

    def rows(self, count: int) -> Rows:
        self.row_count += count
        return Rows(self, self.row_count - count, count)

    def row(self) -> Row:
        return self.rows(1)[0]

    def scratch(self, count: int, looped: int = 0) -> Any:
        """Rows for the loops of `each(looped or count)`, or `Local`s if those are unrolled."""
        if (looped or count) > _UNROLLED:
            return self.rows(count)
        return [Local(self, "") for _ in range(count)]

    def kept(self, value: Value) -> Row:
        """A new row with this value, for other functions to read."""
        row = self.row()
        row.set(value)
        return row

    @contextmanager
    def function(self, name: str, arguments: str = "") -> Iterator[None]:
        outer, self._lines = self._lines, []
        yield
        head = f"define void @{name}(ptr noalias align 64 %memory{arguments}) #0 {{"
        self._module["\n".join([head, *self._lines, "ret void", "}"])] = None
        self._lines = outer

    def procedure(self, body: Callable[[], None]) -> Callable[[], None]:
        """Write `body` once. What is returned writes a call of it."""
        name = f"procedure{next(self._numbers)}"
        with self.function(name):
            body()
        return lambda: self.write(f"call void @{name}(ptr %memory)")

    def _bits(self, mask: Value) -> Value:
        packed = self.assign(f"bitcast {mask} to i{self.width}")
        return Value(self, self.assign(f"zext i{self.width} {packed} to i64"), INTEGER, False)

    def any(self, mask: Value) -> Value:
        return self._bits(mask) != 0 if mask.wide else mask

    def count(self, mask: Value) -> Value:
        return self.intrinsic("ctpop", self._bits(mask))

    def _labels(self, count: int) -> list[str]:
        return [f"block{next(self._numbers)}" for _ in range(count)]

    @contextmanager
    def when(self, mask: Value) -> Iterator[None]:
        """Run the block if any lane is set. It runs for all lanes, so it must spare the others."""
        inside, after = self._labels(2)
        self.write(f"br {self.any(mask)}, label %{inside}, label %{after}\n{inside}:")
        yield
        self.write(f"br label %{after}\n{after}:")

    def _while(
        self, first: Value, holds: Callable[[Value], Value], following: Callable[[Value], Value]
    ) -> Iterator[Value]:
        before, head, end = self._labels(3)
        self.write(f"br label %{before}\n{before}:\nbr label %{head}\n{head}:")
        counter = first.emit(f"phi i64 [{first.name}, %{before}], [%{end}.next, %{end}]")
        with self.when(holds(counter)):
            yield counter
            self.write(f"br label %{end}\n{end}:\n%{end}.next = add {following(counter)}, 0")
            self.write(f"br label %{head}\n{end}.unreached:")

    def loop(self, start: Index, stop: Index, unless: Cell | None = None) -> Iterator[Value]:
        """For a `for` statement, whose body is written once. It ends early if `unless` is not 0."""

        def holds(i: Value) -> Value:
            return i < stop if unless is None else (i < stop) & (unless.get() == 0)

        return self._while(self.integer(start), holds, lambda i: i + 1)

    def each(self, count: int) -> Iterator[Index]:
        return iter(range(count)) if count <= _UNROLLED else self.loop(0, count)

    def lanes(self, mask: Value) -> Iterator[Value]:
        """A loop over the lanes that are set."""
        for bits in self._while(self._bits(mask), lambda b: b != 0, lambda b: b & (b - 1)):
            yield self.intrinsic("cttz", bits, Value(self, "true", TRUTH, False))
