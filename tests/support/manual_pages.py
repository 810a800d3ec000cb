"""The pages of the manual, and their fenced blocks."""

import re
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).parents[2]
PAGES = sorted(
    [*CHECKOUT.glob("docs/**/*.md"), *CHECKOUT.glob("config/**/README.md")]
    + [CHECKOUT / name for name in ("README.md", "CONTRIBUTING.md", "results/README.md")]
)
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class Block:
    """`file` is the name that the text above gives it, with the words "Save this as"."""

    language: str
    text: str
    file: str


def page_name(page):
    return str(page.relative_to(CHECKOUT))


def blocks(page):
    parts = FENCE.split(page.read_text("utf-8"))
    for prose, language, text in zip(parts[::3], parts[1::3], parts[2::3], strict=False):
        named = re.search(r"Save this as `(.+?)`", prose)
        yield Block(language, text, named[1] if named else "")
