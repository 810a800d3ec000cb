"""TeX as MathML, which a browser typesets with no script."""

import html
from xml.etree.ElementTree import tostring

from markupsafe import Markup


def formula(tex: str) -> Markup:
    """TeX that cannot be read is shown as it stands."""
    # Most reports have no mathematics, and the library reads a long table of symbols.
    from latex2mathml.converter import convert_to_element

    try:
        math = convert_to_element(tex)
    except Exception:  # The library's errors share no base class.
        return Markup("<code>{}</code>").format(tex)
    # The library leaves entities in the text, and its own writer would let markup through.
    for element in math.iter():
        element.text = element.text and html.unescape(element.text)
    math.attrib.clear()
    return Markup(tostring(math, encoding="unicode", short_empty_elements=False))


def typeset(text: str) -> Markup:
    """Plain text, with TeX between pairs of dollar signs."""
    parts = text.split("$")
    if len(parts) % 2 == 0:
        return Markup.escape(text)
    return Markup().join(formula(part) if i % 2 else part for i, part in enumerate(parts))
