import subprocess
import sys

import pytest
from typed_equations import ROSENZWEIG_MACARTHUR, run

import herdlab
from herdlab.study.load import load

STUDY = """studies:
  mine:
    model: ode
    equations:
      x: r*x*(1 - x/K)
      y: x - y
    bounds: {x: [0, 10]}
    parameters: {r: 1, K: 2}
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("x/K", "x/KK", r"line 5: .*equations.x: uses 'KK', which has no value; did you mean 'K'"),
        ("x - y", "x - z", r"line 6: .*equations.y: uses 'z', which has no value; give it one"),
        ("x - y", "sin(t) - y", r"equations.y: uses 't'.*add the equation 't: 1'"),
        ("x - y", "x0 - y", r"equations.y: uses 'x0', which has no value"),
        ("x - y", "2x", r"line 6: .*equations.y: cannot have 'x' at character 2"),
        ("x - y", "__import__('os').system('true')", r"equations.y: has the unknown function"),
        ("x - y", "y.real", r"equations.y: cannot have '.'"),
        ("x - y", "", r"equations.y: must be a number or an expression"),
        ("x - y", "x/period", r"equations.y: the name 'period' is that of a result"),
        ("x - y", "t_end", r"equations.y: 't_end' is a setting of the run"),
        ("x - y", "_a", r"equations.y: cannot store the name '_a'"),
        ("y: x - y", "equilibrium: x", r"equations.equilibrium: the name .* a dimension"),
        ("y: x - y", "dy/dt: x", r"line 6: .*is no name of a variable"),
        ("y: x - y", "exp: x", r"'exp' has a meaning"),
        (
            "y: x - y",
            "\n      ".join(f"v{i}: x" for i in range(12)),
            "13 variables, over the limit",
        ),
        ("[0, 10]", "[10, 0]", r"line 7: .*bounds.x: must rise"),
        ("[0, 10]", "10", r"bounds.x: must be the lowest and the highest"),
        ("[0, 10]", "[0, K]", r"cannot use the name 'K'"),
        ("{x: [", "{z: [", r"bounds.z: is no variable; choose from x, y"),
        ("K: 2", "K: 2, x: 3", r"did you mean 'x0'"),
    ],
)
def test_a_mistake_names_the_equation_and_the_symbol(old, new, message, tmp_path):
    (tmp_path / "study.yaml").write_text(STUDY.replace(old, new))
    with pytest.raises(herdlab.StudyError, match=message):
        load([tmp_path / "study.yaml"])


@pytest.mark.parametrize("equations", [None, {}, "r*x", ["r*x"]])
def test_the_equations_must_be_a_mapping(equations):
    with pytest.raises(herdlab.StudyError, match=r"equations: .*give each variable and its rate"):
        herdlab.run_study({"model": "ode", "equations": equations})


def test_a_vast_number_does_not_hang():
    assert not run({"x": "9^9^9^9^9"}).solved


def test_checking_a_study_compiles_nothing(tmp_path):
    (tmp_path / "study.yaml").write_text(STUDY)
    script = """
import pathlib, sys
from herdlab.study.load import load
load([pathlib.Path("study.yaml")])
print(sorted({"numba", "llvmlite", "sympy", "scipy", "matplotlib"} & set(sys.modules)))
"""
    assert (
        subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True) == "[]\n"
    )


def test_a_figure_is_labelled_with_the_names_in_the_equations():
    data = run(ROSENZWEIG_MACARTHUR, "attractor", m=0.2, sweep={"K": [1, 2]})
    axes = herdlab.plot(data, variables=["x", "y_min"]).axes
    assert [ax.get_ylabel() for ax in axes] == ["$x$ at the end", "Least $y$"]
    assert axes[-1].get_xlabel() == "$K$"
