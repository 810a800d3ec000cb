"""Which studies get a fixation probability: those that start some runs from a single player."""

from herdlab.study.resolved import Study

NAME = "fixation_probability"


def dims_of(study: Study) -> tuple[str, ...] | None:
    """Its dimensions beyond those of the sweep, or None if the study has none."""
    winner = next(
        (variable for variable in study.model.variables if variable.name == "winner"), None
    )
    starts = study.inputs["start"].choices if "start" in study.inputs else ()
    if winner is None or "single" not in starts or "strategy" not in study.model.labels:
        return None
    return winner.dims if starts.index("single") in study.columns["start"].values else None
