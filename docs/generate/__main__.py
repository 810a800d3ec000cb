"""Writes the generated pages of the manual. Run by `make docs`."""

from pathlib import Path

from editor_schema import editor_schema
from reference_page import reference_page

for name, text in (("reference.md", reference_page()), ("study.schema.json", editor_schema())):
    (Path(__file__).parents[1] / name).write_text(text, "utf-8")
