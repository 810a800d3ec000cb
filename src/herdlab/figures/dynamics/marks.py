"""One name and one symbol for each kind of bifurcation, in every figure."""

from typing import Any

from herdlab.figures import style

CYCLES = style.PURPLE
NAMES = {
    "hopf": "Hopf",
    "bogdanov_takens": "Bogdanov–Takens",
    "period_doubling": "Period doubling",
    "lost": "Lost, not an end",
}
_MARKERS = {
    "fold": "D",
    "hopf": "^",
    "transcritical": "s",
    "pitchfork": "v",
    "period_doubling": "P",
    "torus": "h",
    "homoclinic": "*",
    "lost": "X",
    "cusp": "d",
    "bogdanov_takens": "o",
    "bautin": "s",
}


def name_of(kind: str, criticality: str = "", of_cycles: bool = False) -> str:
    name = NAMES.get(kind, kind.capitalize())
    if of_cycles and kind in ("fold", "transcritical"):
        return f"{name} of cycles"
    return f"{criticality.capitalize()} {name}" if criticality else name


def look_of(kind: str, criticality: str = "", of_cycles: bool = False) -> dict[str, Any]:
    colour = CYCLES if of_cycles else style.INK
    return {
        "ls": "",
        "marker": _MARKERS[kind],
        "ms": {"homoclinic": 8.5, "fold": 4.5, "transcritical": 4.5}.get(kind, 6),
        "color": colour,
        "mfc": {"subcritical": "white", "degenerate": style.GREY}.get(criticality, colour),
        "mew": 0.8,
        "zorder": 5,
        "label": name_of(kind, criticality, of_cycles),
    }
