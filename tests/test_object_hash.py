"""Whatever can change a notebook's function changes its hash, and running a cell again does not."""

import os
import subprocess
import sys
from textwrap import dedent

import pytest

from herdlab.object_hash.digest import ObjectHash
from herdlab.object_hash.references import UntraceableError

IMPORTS = "import dataclasses, enum, functools, math, numpy as np\n"
# Each is run with 1 and with 2 in place of the question mark.
CELLS = {
    "constant": "def f(x): return x + ?",
    "operator": "exec(f\"def f(x): return x {'+-'[? - 1]} 1\")",
    "global": "K = ?\ndef f(x): return K",
    "kind of number": "K = [1, 1.0][? - 1]\ndef f(x): return K",
    "bytes or number": "K = [[1], [b'1']][? - 1]\ndef f(x): return K",
    "helper's global": "K = ?\ndef g(): return K\ndef f(x): return g()",
    "in a comprehension": "K = ?\ndef f(x): return [lambda: K for _ in x]",
    "mutual recursion": "def g(x): return f(x) + ?\ndef f(x): return g(x)",
    "closure": "f = (lambda k: lambda x: k)(?)",
    "default": "def f(x, k=?): return k",
    "keyword default": "def f(x, *, k=?): return k",
    "attribute": "def f(x): return f.k\nf.k = ?",
    "partial": "f = functools.partial(pow, exp=?)",
    "middle of an array": "A = np.zeros(5000); A[2500] = ?\ndef f(x): return A",
    "set": "S = {'a', 'b', 'c?'}\ndef f(x): return S",
    "table of helpers": "T = {'g': [lambda: ?]}\ndef f(x): return T['g'][0]()",
    "library function": "g = [math.sin, math.cos][? - 1]\ndef f(x): return g(x)",
    "ufunc": "g = [np.sin, np.cos][? - 1]\ndef f(x): return g(x)",
    "vectorized": "g = np.vectorize(lambda x: ?)\ndef f(x): return g(x)",
    "generator": "draw = np.random.default_rng(?).normal\ndef f(x): return draw()",
    "data frame": "import pandas\nD = pandas.DataFrame({'a': [?], 'b': ['x']})\nf = lambda: D",
    "cached": "@functools.cache\ndef g(): return ?\ndef f(x): return g()",
    "decorated": "import contextlib\n@contextlib.contextmanager\ndef f(): yield ?",
    "method": "class C:\n def m(self): return ?\nf = C().m",
    "inherited": "class B:\n @property\n def k(self): return ?\nclass C(B): pass\nf = C()",
    "field": "@dataclasses.dataclass(frozen=True, slots=True)\nclass C:\n k: int\nf = C(?)",
    "named tuple": "import collections\nf = collections.namedtuple('P', 'k')(?)",
    "enumeration": "class E(enum.Enum):\n A = ?\ndef f(x): return E.A.value",
}


def hashed(cell, value=1, before=""):
    names = {"__name__": "__main__"}
    exec(IMPORTS + before + dedent(cell).replace("?", str(value)), names)
    return ObjectHash(names["f"]).text


@pytest.mark.parametrize("cell", CELLS.values(), ids=CELLS)
def test_a_change_shows_and_nothing_else_does(cell):
    assert hashed(cell) == hashed(cell, before="# A comment\nunused = 7\n") != hashed(cell, 2)


def test_the_hash_is_the_same_in_another_process():
    code = f"import runpy; t = runpy.run_path({__file__!r})\n"
    code += "print(*map(t['hashed'], t['CELLS'].values()))"
    environment = os.environ | {"PYTHONHASHSEED": "5"}
    there = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert dict(zip(CELLS, there.split(), strict=True)) == {k: hashed(c) for k, c in CELLS.items()}


@pytest.mark.parametrize(
    "cell",
    [
        "import own_rates\ndef f(x): return own_rates.rate()",
        "from own_rates import rate\ndef f(x): return rate()",
        "def f(x):\n from own_rates import rate\n return rate()",
    ],
)
def test_a_users_module_counts_as_it_is_in_memory(cell, tmp_path, monkeypatch):
    (tmp_path / "own_rates.py").write_text("K = 1\ndef rate(): return K\n")
    monkeypatch.syspath_prepend(tmp_path)
    try:
        first = hashed(cell)
        (tmp_path / "own_rates.py").write_text("not yet reloaded")
        assert hashed(cell) == first
        sys.modules["own_rates"].K = 2
        assert hashed(cell) != first
    finally:
        del sys.modules["own_rates"]


def test_a_file_that_is_named_counts_by_its_content(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hashes = set()
    for text in ("1", "2", "1"):
        (tmp_path / "rates.csv").write_text(text)
        hashes.add(hashed("def f(x): return np.loadtxt('rates.csv')"))
    assert len(hashes) == 2


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("def f(x): return globals()['K']", "f calls globals"),
        ("def f(x): return eval('K')", "f calls eval"),
        ("G = (k for k in [1])\ndef f(x): return next(G)", "a generator"),
        ("g = np.frompyfunc(lambda x: 1, 1, 1)\ndef f(x): return g(x)", "a ufunc"),
        ("def f(x):\n import __main__\n return __main__.K", "imports __main__"),
    ],
)
def test_what_cannot_be_followed_is_named(cell, cause):
    with pytest.raises(UntraceableError, match=cause):
        hashed(cell)
