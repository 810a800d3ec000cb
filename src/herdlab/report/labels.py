"""What `snakemake --report` lists beside a figure. Every job imports this, so it stays light."""

from collections.abc import Mapping
from typing import Any

# Snakemake would read braces as wildcards, and it writes labels into a script unescaped.
_HARMLESS = str.maketrans("{}<>", "()＜＞")


def figure_labels(figure: Mapping[str, Any]) -> dict[str, str]:
    return {"figure": figure["name"], "caption": figure["caption"].translate(_HARMLESS)}
