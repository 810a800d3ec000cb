"""What there is to draw. A study says so before it runs, and a dataset afterwards."""

from dataclasses import dataclass

import numpy as np

from herdlab.definition import Variable
from herdlab.study import fixation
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
    scattered
        The numeric parameters that differ along the sample, or else along the cases.
    cases
        How many there are.
    analysed
        The results that have sensitivity indices.
    """

    dims: list[str]
    variables: dict[str, tuple[str, ...]]
    labelled: list[str]
    plotted: tuple[str, ...]
    outputs: list[str]
    scattered: list[str]
    cases: int
    analysed: list[str]
    title: str = ""


def subject_of(study: Study) -> Subject:
    model = study.model
    variables = model._variables_for(study.outputs)
    shapes = {v.name: tuple(v.dims) for v in variables if v.dims != (v.name,)}
    if (dims := fixation.dims_of(study)) is not None:
        shapes[fixation.NAME] = dims
    return Subject(
        dims=[dim for dim in study.sizes if dim != "replicate"],
        variables=shapes,
        labelled=list(model.labels),
        plotted=model.plotted,
        outputs=[output.name for output in model.outputs],
        scattered=_scattered(study),
        cases=study.case_count,
        analysed=[variable.name for variable in analysed(study)],
        title=study.title,
    )


def _scattered(study: Study) -> list[str]:
    dim = "sample" if study.sample else "case"
    return [
        name
        for name, (dims, values) in study.columns.items()
        if dims == (dim,)
        and not study.inputs[name].choices
        and np.fmin.reduce(values) < np.fmax.reduce(values)
    ]


def analysed(study: Study) -> list[Variable]:
    """The results that are a number at each point, or a number for each of some names."""
    if study.sample.get("method") != "sensitivity":
        return []
    return [
        variable
        for variable in study.model._variables_for(study.outputs)
        if not (variable.categories or variable.boolean or variable.dims == (variable.name,))
        and set(variable.dims) <= set(study.model.labels)
    ]
