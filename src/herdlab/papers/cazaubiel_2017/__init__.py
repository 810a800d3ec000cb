"""Cazaubiel, Lütz and Arenzon (2017)."""

FIGURES = {
    "cazaubiel_diagrams.mean_field": "diagrams:mean_field",
    "cazaubiel_diagrams.lattice": "diagrams:lattice",
    "cazaubiel_diagrams.sizes": "diagrams:sizes",
    "cazaubiel_dynamics.relaxation": "dynamics:relaxation",
    "cazaubiel_dynamics.oscillation": "dynamics:oscillation",
    "cazaubiel_dynamics.absorption": "absorption:against_size",
    "cazaubiel_patterns.domains": "patterns:domains",
    "cazaubiel_patterns.contests": "patterns:contests",
    "cazaubiel_stationary.along_alpha": "stationary:along_alpha",
    "cazaubiel_stationary.along_beta": "stationary:along_beta",
    "cazaubiel_stationary.normalisations": "readings:swept",
    "cazaubiel_stationary.readings": "readings:three",
}
