"""Cressman and Garay (2011)."""

FIGURES = {
    "cressman_garay.portraits": "figures:portraits",
    "cressman_garay.outcome_map": "figures:outcome_map",
}
