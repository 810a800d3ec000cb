"""The parameters of the three systems, with the paper's values."""

from dataclasses import replace

from herdlab.definition import Parameter
from herdlab.dynamics.run_outputs import RUN
from herdlab.models.herd_defence.names import PREDATORS, RESPONSES

MOST_ANIMALS = 1e12
_MOST = 1e6
# With a rate of growth or death of 0, equilibria would come in whole lines.
_SLOWEST = 1e-9


def _coefficient(name: str, default: float, meaning: str, units: str = "1") -> Parameter:
    letter, _, subscript = name.partition("_")
    symbol = f"{letter}_{{{subscript}}}" if subscript else letter
    return Parameter(name, default, meaning, units=units, symbol=symbol, at_least=0, at_most=_MOST)


def _rate(name: str, default: float, meaning: str) -> Parameter:
    return replace(_coefficient(name, default, meaning), at_least=_SLOWEST)


def _capacity(name: str, default: float, whose: str) -> Parameter:
    meaning = f"carrying capacity of {whose}"
    return Parameter(name, default, meaning, symbol=name, at_least=1e-6, at_most=MOST_ANIMALS)


def _start(species: str, default: float, who: str) -> Parameter:
    symbol, meaning = f"{species}(0)", f"{who} at the start"
    return Parameter(
        f"{species}0", default, meaning, symbol=symbol, at_least=0, at_most=MOST_ANIMALS
    )


# Figure 1, and the start (34).
ONE_PREY = (
    _coefficient("a", 0.2, "hunting rate"),
    _coefficient("b", 0.8, "handling time × hunting rate"),
    _coefficient("e", 0.3, "conversion coefficient"),
    _rate("r", 0.7, "reproduction rate of the prey"),
    _rate("s", 0.9, "reproduction rate of the predators"),
    _capacity("K", 50.0, "the prey"),
    _capacity("H", 150.0, "the predators"),
    _start("N", 50.0, "prey"),
    _start("P", 10.0, "predators"),
    *RUN,
    Parameter("response", "defence", "functional response", choices=tuple(RESPONSES)),
    Parameter("predator", "generalist", "whether predators have other food", choices=PREDATORS),
    _rate("m", 0.02, "mortality of specialist predators"),
)


def _two_prey(s: float, K: float, J: float, H: float, start: float) -> tuple[Parameter, ...]:
    return (
        _coefficient("a_N", 0.2, "hunting rate on the first prey"),
        _coefficient("a_M", 0.4, "hunting rate on the second prey"),
        _coefficient("b_N", 0.8, "handling time × hunting rate, first prey"),
        _coefficient("b_M", 0.9, "handling time × hunting rate, second prey"),
        _coefficient("c_NM", 0.0005, "harm of the second prey to the first"),
        _coefficient("c_MN", 0.0007, "harm of the first prey to the second"),
        _coefficient("e_N", 0.3, "conversion coefficient of the first prey"),
        _coefficient("e_M", 0.5, "conversion coefficient of the second prey"),
        _rate("r", 0.6, "reproduction rate of the first prey"),
        _rate("q", 0.8, "reproduction rate of the second prey"),
        _rate("s", s, "reproduction rate of the predators"),
        _capacity("K", K, "the first prey"),
        _capacity("J", J, "the second prey"),
        _capacity("H", H, "the predators"),
        _start("N", start, "first prey"),
        _start("M", start, "second prey"),
        _start("P", start, "predators"),
        *RUN,
    )


# (13) and (16).
TWO_HERDS = _two_prey(s=0.5, K=100.0, J=150.0, H=75.0, start=30.0)
# (29), (30) and the left panel of Figure 4.
HERD_AND_SOLITARY = _two_prey(s=0.95, K=300.0, J=450.0, H=100.0, start=200.0)


def structural(parameters: tuple[Parameter, ...]) -> tuple[Parameter, ...]:
    """The numbers on which the equilibria depend."""
    return tuple(
        each for each in parameters if not (each.choices or each in RUN or each.name.endswith("0"))
    )
