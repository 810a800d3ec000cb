"""The equations and payoffs that a study gives its model, as TeX."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from herdlab.expressions import parse, symbol, tex

# These would end the text or start a command.
_HARMLESS = str.maketrans("{}\\", "()/")


def formulas(typed: Mapping[str, Any]) -> list[str]:
    rates = (
        rf"\frac{{d {symbol(name)}}}{{dt}} = {_tex(rate)}"
        for name, rate in typed.get("equations", {}).items()
    )
    return [*rates, *_payoff_tables(typed.get("payoffs"), typed.get("strategies"))]


def _tex(text: object) -> str:
    return tex(parse(str(text)))


def _text(words: str) -> str:
    return rf"\text{{{words.translate(_HARMLESS)}}}"


def _payoff_tables(payoffs: Any, strategies: Any) -> Iterator[str]:
    """A row is the player's own strategy. With two species a column is the other's."""
    if isinstance(payoffs, Mapping):
        named = [(strategies or {}).get(species) for species in payoffs]
        for (species, rows), own, other in zip(payoffs.items(), named, named[::-1], strict=True):
            yield _table(f"payoff to {species}", rows, own, other)
    elif payoffs:
        yield _table("payoff", payoffs, strategies, strategies)


def _table(
    corner: str,
    rows: Sequence[Sequence[object]],
    own: Sequence[str] | None,
    other: Sequence[str] | None,
) -> str:
    def labels(names: Sequence[str] | None, count: int) -> list[str]:
        return [_text(str(name)) for name in names or range(1, count + 1)]

    heading = " & ".join([_text(corner), *labels(other, len(rows[0]))])
    body = r" \\ ".join(
        " & ".join([label, *map(_tex, row)])
        for label, row in zip(labels(own, len(rows)), rows, strict=True)
    )
    return rf"\begin{{array}}{{{'c' * (1 + len(rows[0]))}}} {heading} \\ {body} \end{{array}}"
