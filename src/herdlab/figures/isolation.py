"""Keeps a user's matplotlib settings out of herdlab's figures, and herdlab's out of theirs."""

import io
from contextlib import AbstractContextManager
from functools import lru_cache
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from herdlab.figures import style


def house_style() -> AbstractContextManager[None]:
    """Matplotlib's own defaults under herdlab's style, whatever an rc file or a style has set."""
    # To set the backend would be to choose it, and `rc_context` does not put it back.
    defaults = {key: mpl.rcParamsDefault[key] for key in mpl.rcParamsDefault if key != "backend"}
    return mpl.rc_context(defaults | style.RC)


@lru_cache(maxsize=1024)
def is_mathematics(tex: str) -> bool:
    """Whether matplotlib can typeset it."""
    try:
        MathTextParser("path").parse(f"${tex}$")
    except ValueError:
        return False
    return True


class StyledFigure(Figure):
    """Matplotlib reads its settings again as it draws, so this figure brings its own."""

    def draw(self, renderer: Any) -> None:
        with house_style():
            super().draw(renderer)

    def get_tightbbox(self, *arguments: Any, **options: Any) -> Any:
        with house_style():
            return super().get_tightbbox(*arguments, **options)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with house_style():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        """For a notebook in which pyplot has not been started."""
        self.savefig(buffer := io.BytesIO(), format="png")
        return buffer.getvalue(), {"width": round(100 * self.get_figwidth())}
