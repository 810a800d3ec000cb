"""The questions that Cazaubiel, Lütz and Arenzon (2017) leave open."""

FIGURES = {
    "frontier.size": "figures:size",
    "frontier.critical": "figures:critical",
    "frontier.noise": "figures:noise",
    "frontier.rewiring": "figures:rewiring",
    "frontier.patches": "figures:patches",
}
