"""Checks the figures that a study asks for, without importing any plotting code."""

from typing import Any

from herdlab.study import dynamic_kinds, fixation
from herdlab.study.dynamic_kinds import DYNAMIC_KINDS
from herdlab.study.errors import Key, StudyError, unknown
from herdlab.study.names import check_names
from herdlab.study.paper_folders import paper_kinds
from herdlab.study.resolved import Study
from herdlab.study.schema import FigureSection
from herdlab.study.subject import Subject, subject_of

# Each general kind, and the keys that it reads.
GENERAL_KINDS = {
    "auto": ("variables", "x", "y", "hue"),
    "curves": ("variables", "x", "hue"),
    "map": ("variables", "x", "y"),
    "scatter": ("variables", "x", "y"),
    "sensitivity": ("variables",),
    "time_series": ("variables", "hue"),
    "snapshots": (),
    "animation": (),
    **DYNAMIC_KINDS,
}
# More cases than this cannot be named along an axis.
_MOST_NAMED_CASES = 100
_LATTICE_DIMS = ("snapshot_time", "row", "column")


def _kinds() -> list[str]:
    return [*GENERAL_KINDS, *paper_kinds()]


def figures_of(
    sections: list[FigureSection] | None, study: Study, key: Key
) -> list[dict[str, Any]]:
    subject = subject_of(study)
    return requests_of(_default_sections(subject) if sections is None else sections, subject, key)


def requests_of(sections: list[FigureSection], subject: Subject, key: Key) -> list[dict[str, Any]]:
    figures: list[dict[str, Any]] = []
    for index, section in enumerate(sections):
        stem = "figure" if section.kind == "auto" else section.kind.rpartition(".")[2]
        if section.kind == "auto":
            section = section.model_copy(update={"kind": _suited_kind(section, subject)})
        _check(section, subject, (*key, index))
        if any(figure["name"] == stem for figure in figures):
            stem = f"{stem}_{index + 1}"
        title = section.title or (subject.title if section.kind in GENERAL_KINDS else "")
        variables = section.variables or _default_variables(section.kind, subject)
        filled = {"name": section.name or stem, "title": title, "variables": variables}
        figures.append(section.model_dump() | filled)
    check_names((figure["name"], (*key, i, "name")) for i, figure in enumerate(figures))
    return figures


def _suited_kind(section: FigureSection, subject: Subject) -> str:
    """Points that lie on no grid are not drawn as curves and maps, unless the entry says so."""
    axes = {section.x, section.y, section.hue} - {""}
    if not subject.scattered or axes & set(subject.dims):
        return "auto"
    if not axes and subject.analysed and set(section.variables) <= set(subject.analysed):
        return "sensitivity"
    long_table = subject.dims == ["case"] and subject.cases > _MOST_NAMED_CASES
    return "scatter" if "sample" in subject.dims or long_table else "auto"


def _check(section: FigureSection, subject: Subject, key: Key) -> None:
    kind = section.kind
    if kind not in GENERAL_KINDS and kind not in _kinds():
        known = _kinds() if "." in kind else GENERAL_KINDS
        raise StudyError(unknown("kind", kind, known), (*key, "kind"))
    for option in ("variables", "x", "y", "hue"):
        if getattr(section, option) and option not in GENERAL_KINDS.get(kind, ()):
            raise StudyError(f"has no effect on the kind '{kind}'; remove it", (*key, option))
    if kind not in GENERAL_KINDS:
        return
    if section.others and "with" not in GENERAL_KINDS[kind]:
        raise StudyError(f"has no effect on the kind '{kind}'; remove it", (*key, "with"))

    if kind == "sensitivity" and not subject.analysed:
        problem = "needs the indices of a 'sample' with 'method: sensitivity'"
        raise StudyError(problem, (*key, "kind"))
    if kind == "scatter" and not subject.scattered:
        problem = "needs a 'sample', or 'cases' in which a number differs"
        raise StudyError(problem, (*key, "kind"))
    free = list(subject.scattered if kind == "scatter" else subject.dims)
    what = "scattered parameter" if kind == "scatter" else "free dimension"
    needed = {"curves": 1, "map": 2}.get(kind, 0)
    if len(free) < needed or (section.y and len(free) < 2):
        problem = f"needs more swept parameters than {len(free)}; add one, or use the kind 'auto'"
        raise StudyError(problem, key)
    for option in ("x", "y", "hue"):
        if dim := getattr(section, option):
            if dim not in free:
                raise StudyError(unknown(what, dim, free), (*key, option))
            free.remove(dim)
    if section.hue and section.y:
        raise StudyError("give 'y' for a map or 'hue' for curves, not both", key)
    if section.hue and not section.x and not free and kind != "time_series":
        raise StudyError("leaves no dimension for the horizontal axis; remove it", (*key, "hue"))
    _check_variables(section, subject, key)


def _drawable(kind: str, subject: Subject) -> list[str]:
    variables = subject.variables.items()
    unlabelled = [
        (n, [dim for dim in dims if dim not in subject.labelled]) for n, dims in variables
    ]
    if kind in DYNAMIC_KINDS:
        return dynamic_kinds.drawable(kind, subject)
    if kind == "sensitivity":
        return subject.analysed
    if kind in ("snapshots", "animation"):
        return [name for name, dims in variables if name == "snapshot" and dims == _LATTICE_DIMS]
    if kind == "time_series":
        return [name for name, dims in unlabelled if dims == ["time"] and name != "time_value"]
    return [name for name, dims in unlabelled if not dims]


def _default_variables(kind: str, subject: Subject) -> list[str]:
    offered = _drawable(kind, subject) if kind in GENERAL_KINDS else []
    if kind in DYNAMIC_KINDS:
        return offered[: 2 if kind in dynamic_kinds.PLANAR_KINDS else 3]
    if fixation.NAME in offered:
        return [fixation.NAME]
    return [name for name in subject.plotted if name in offered] or offered[:6]


def _default_sections(subject: Subject) -> list[FigureSection]:
    wanted = ("auto", *["scatter"] * bool(subject.analysed), "time_series", "snapshots")
    kinds = [kind for kind in wanted if _drawable(kind, subject)]
    kinds += dynamic_kinds.defaults(subject)
    return [FigureSection.model_validate({"kind": kind}) for kind in kinds]


def _check_variables(section: FigureSection, subject: Subject, key: Key) -> None:
    offered = _drawable(section.kind, subject)
    if not offered:
        outputs = ", ".join(subject.outputs) or "none"
        problem = f"has nothing to draw; ask for it under 'outputs' (this model offers {outputs})"
        raise StudyError(problem, (*key, "kind"))
    for name in section.variables:
        if name not in offered:
            raise StudyError(unknown("variable", name, offered), (*key, "variables"))
    if section.kind in dynamic_kinds.PLANAR_KINDS and section.variables:
        plane = offered[:2]
        if not len(section.variables) == len(set(section.variables)) == len(plane):
            problem = f"must name one variable for each axis, as in [{', '.join(plane)}]"
            raise StudyError(problem, (*key, "variables"))
