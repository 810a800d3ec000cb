"""The questions that Cazaubiel, Lütz and Arenzon (2017) leave open."""

FIGURES = {
    "frontier.size": "size:figure",
    "frontier.critical": "critical:figure",
    "frontier.noise": "noise:figure",
    "frontier.rewiring": "rewiring_figure:figure",
    "frontier.patches": "patches:figure",
}
