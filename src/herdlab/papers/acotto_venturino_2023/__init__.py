"""Acotto and Venturino (2023)."""

FIGURES = {
    "acotto_venturino.phase_plane": "general_figures:phase_plane",
    "acotto_venturino.time_courses": "figures:time_courses",
    "acotto_venturino.invasions": "figures:invasions",
    "acotto_venturino.steady_states": "figures:steady_states",
    "acotto_venturino_additions.bifurcation_diagram": "general_figures:bifurcation_diagram",
    "acotto_venturino_additions.basins": "general_figures:basins",
    "acotto_venturino_appendix.nullclines": "general_figures:phase_plane",
    "acotto_venturino_appendix.trace_terms": "appendix_figures:trace_terms",
    "acotto_venturino_appendix.nullcline_surfaces": "appendix_figures:nullcline_surfaces",
}
