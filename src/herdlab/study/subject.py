"""What there is to draw. A study says so before it runs, and a dataset afterwards."""

from dataclasses import dataclass

from herdlab.study.resolved import Study


@dataclass(frozen=True, kw_only=True)
class Subject:
    """`herdlab.plotting` fills the same fields from a dataset.

    Attributes
    ----------
    dims
        Those of the sweep, but for replicates.
    variables
        Each result's dimensions at one point.
    labelled
        Those of the results' own dimensions that run over names.
    plotted
        The results that the model puts in its default figure.
    outputs
        All that the model offers, whether or not the study asks for them.
    """

    dims: list[str]
    variables: dict[str, tuple[str, ...]]
    labelled: list[str]
    plotted: tuple[str, ...]
    outputs: list[str]
    title: str = ""


def subject_of(study: Study) -> Subject:
    model = study.model
    variables = model._variables_for(study.outputs)
    return Subject(
        dims=[dim for dim in study.sizes if dim != "replicate"],
        variables={v.name: tuple(v.dims) for v in variables if v.dims != (v.name,)},
        labelled=list(model.labels),
        plotted=model.plotted,
        outputs=[output.name for output in model.outputs],
        title=study.title,
    )
