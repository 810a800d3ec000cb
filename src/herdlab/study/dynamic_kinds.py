"""The figures of differential equations: the keys that each reads, and what it can draw."""

from collections.abc import Mapping

from herdlab.study.subject import Subject

Variables = Mapping[str, tuple[str, ...]]

DYNAMIC_KINDS = {
    "two_parameter_diagram": ("with",),
    "bifurcation_diagram": ("variables",),
    "basins": ("variables",),
    "phase_portrait": ("variables",),
}
# These draw a plane, or the line of a system with one variable.
PLANAR_KINDS = ("phase_portrait", "basins")


def _named(variables: Variables, prefix: str, dim: str, suffix: str = "") -> list[str]:
    found = (
        name.removeprefix(prefix).removesuffix(suffix)
        for name, dims in variables.items()
        if name.startswith(prefix) and name.endswith(suffix) and dims[-1:] == (dim,)
    )
    return [name for name in found if name not in ("kind", "value")]


def drawable(kind: str, subject: Subject) -> list[str]:
    """The variables of the system that a kind can show."""
    variables = subject.variables
    # A user's own model may give its results any names.
    if "nullclines" not in subject.outputs:
        return []
    if kind == "bifurcation_diagram":
        return _named(variables, "branch_", "branch_point")
    if kind == "two_parameter_diagram":
        return _named(variables, "boundary_", "boundary_point")
    if kind == "basins":
        return [dim.removeprefix("start_") for dim in variables.get("basin", ()) if "start_" in dim]
    grids = [dims for name, dims in variables.items() if name.startswith(("rate_", "nullcline_"))]
    on_grid = [dim[5:] for dims in grids[:1] for dim in dims if dim.startswith("grid_")]
    # A nullcline may be a height over the other variables. Only one over a line is a curve.
    heights = [name for dim in on_grid for name in _named(variables, "nullcline_", f"grid_{dim}")]
    heights = [name for name in heights if name != "trace"]
    return (
        _named(variables, "equilibrium_", "equilibrium")
        or _named(variables, "", "time", "_t")
        or (heights if len(heights) == 2 else [] if heights else on_grid)
    )


def defaults(subject: Subject) -> list[str]:
    """Equilibria alone make no portrait where basins show them, and runs alone make none."""
    variables = subject.variables
    kinds = [kind for kind in DYNAMIC_KINDS if drawable(kind, subject)]
    flow = any(dims[:1] and dims[0].startswith("grid_") for dims in variables.values())
    planar = len(drawable("phase_portrait", subject)) > 1
    runs = "basin" not in variables or ("time",) in variables.values()
    portrait = flow or ("stability" in variables and planar and runs)
    return [kind for kind in kinds if kind != "phase_portrait" or portrait]
