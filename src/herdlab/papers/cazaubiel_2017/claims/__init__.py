"""What Cazaubiel, Lütz and Arenzon (2017) claim, and the check of each claim."""

from herdlab.papers.cazaubiel_2017.claims import (
    absorption,
    diagram,
    dominance,
    mean_field,
    readings,
    relaxation,
    sections,
    updates,
)

_TOPICS = (mean_field, relaxation, sections, readings, diagram, absorption, dominance, updates)
CLAIMS = tuple(entry for topic in _TOPICS for entry in topic.CLAIMS)
