"""Mistakes in a game, and edge lists as their tools write them."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from herdlab import StudyError
from herdlab.models.matrix_game.graph import edges_of
from herdlab.study import start
from herdlab.study.load import load
from herdlab.study.resolve import resolve

GAME = {"model": "matrix_game.lattice", "payoffs": [[1, 0], [1.2, 0]]}
PAIR = {"fox": [[1, 0], [0, 1]], "hare": [[0, 1], [1, 0]]}
TRIANGLE = [[0, 1], [1, 2], [2, 0]]
KARATE = nx.karate_club_graph()


def resolved(folder, **keys):
    return resolve("game", GAME | keys, (), folder)


def given(**parameters):
    return {"parameters": parameters}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"payoffs": [[1]]}, "payoffs: needs a row for each of 2 to 8"),
        ({"payoffs": np.eye(9).tolist()}, "2 to 8 strategies, and has 9"),
        ({"payoffs": [1, 0, 2, 0]}, "payoffs: must be a list of rows"),
        ({"payoffs": [[1, 0], [1, 5, 0]]}, "each of the 2 strategies, and has 3"),
        ({"payoffs": [[1, 0], ["b +", 0]]}, r"payoffs\[1\]\[0\]"),
        ({"payoffs": [[1, 0], ["b", 0]]}, "b"),
        (
            {"payoffs": [[1, 0], ["1/b", 0]], "sweep": {"b": [0, 1]}},
            "the payoff 1 ?/ ?b to be a number",
        ),
        ({"payoffs": [[1, 0], [1e10, 0]]}, "scale all payoffs down"),
        ({"payoffs": [[1, 0], ["rule", 0]]}, "'rule' is a choice"),
        ({"payoffs": [[1, 0], ["share", 0]]}, "the name 'share'"),
        ({"payoffs": PAIR | {"owl": [[0, 1], [1, 0]]}}, "names 3 species"),
        ({"payoffs": PAIR | {"hare": [[0, 1]] * 3}}, "the other species' 3 strategies"),
        ({"payoffs": PAIR, "strategies": ["a", "b"]}, "must map 'fox' and 'hare'"),
        ({"strategies": ["a"]}, "must list 2 names"),
        ({"strategies": ["a b", "a_b"]}, "names two strategies"),
        ({"strategies": ["a+b", "c"]}, "must be a name"),
        (given(rule="birth_death", update="synchronous"), "one birth at a time"),
        (given(rule="death_birth", neighbourhood="well_mixed"), "fixed neighbours"),
        (given(neighbourhood="honeycomb", L=5), "an even L"),
        (given(neighbourhood="cubic", L=300), "at most 16,777,216 sites"),
        (given(neighbourhood="ring", degree=6), "random_regular for 'degree'"),
        (given(neighbourhood="random_regular", L=3, degree=3), "product is even"),
        (given(neighbourhood="random_regular", start="patch"), "to draw a patch on"),
        (given(sites="independent"), "sites"),
        (given(sites="independent", update="synchronous") | {"payoffs": PAIR}, "shared sites"),
        (given(L=20) | {"graph": TRIANGLE}, "beside 'graph'"),
        (given(start="patch") | {"graph": TRIANGLE}, "to draw a patch on"),
        ({"graph": []}, "has no links"),
        ({"graph": [[0, 1], [1, 1]]}, "line 2 links '1' to itself"),
        ({"graph": [[0, 1, 2], [1, 2], [2]]}, "line 2 has 2 entries"),
        ({"graph": {"packed": "abc"}}, "is not a packed graph"),
        ({"graph": "absent.txt"}, "cannot be read"),
        ({"start_from": {"state": start.packed(np.full((4, 4), 3))}}, "this game's 2 states"),
        (
            {"start_from": {"state": start.packed(np.eye(4))}} | given(neighbourhood="ring"),
            "a flat lattice",
        ),
    ],
)
def test_a_mistake_is_named(tmp_path, keys, words):
    with pytest.raises(StudyError, match=words):
        resolved(tmp_path, **keys)


def test_a_mistake_in_a_file_gives_its_line(tmp_path):
    text = "studies:\n  game:\n    model: matrix_game.lattice\n"
    text += "    payoffs:\n      - [1, 0]\n      - [2]\n"
    (path := tmp_path / "game.yaml").write_text(text)
    with pytest.raises(StudyError, match=r"game\.yaml.*6"):
        load([path])


def frame(graph=KARATE, **names):
    return nx.to_pandas_edgelist(graph, **names)


def named(path):
    rows = (f'"{n + 1}","fish {a:02}","fish {b:02}"\n' for n, (a, b) in enumerate(KARATE.edges))
    path.write_text('"","V1","V2"\n' + "".join(rows))


def market(path):
    rows = "".join(f"{b + 1} {a + 1}\n" for a, b in KARATE.edges)
    path.write_text(f"%%MatrixMarket matrix coordinate pattern symmetric\n% note\n34 34 78\n{rows}")


WRITERS = {
    "networkx": lambda path: nx.write_edgelist(KARATE, path),
    "weighted": lambda path: nx.write_weighted_edgelist(KARATE, path),
    "both_ways": lambda path: nx.write_edgelist(KARATE.to_directed(), path, data=False),
    "numpy": lambda path: np.savetxt(path, list(KARATE.edges), header="a comment"),
    "pandas": lambda path: frame().to_csv(path),
    "other_headings": lambda path: frame(source="a", target="b").to_csv(path, index=False),
    "bare_frame": lambda path: pd.DataFrame(list(KARATE.edges)).to_csv(path),
    "excel": lambda path: frame().to_csv(path, sep=";", index=False, encoding="utf-8-sig"),
    "r": named,
    "matrix_market": market,
}


@pytest.mark.parametrize("writer", WRITERS)
def test_an_edge_list_as_it_is_saved(tmp_path, writer):
    WRITERS[writer](tmp_path / "links.txt")
    edges = edges_of(resolved(tmp_path, graph="links.txt").typed["graph"]["packed"])
    assert edges.tolist() == sorted(map(sorted, KARATE.edges))


@pytest.mark.parametrize("graph", [KARATE, frame()], ids=["networkx", "frame"])
def test_the_recipe_holds_a_graph_from_python(tmp_path, graph):
    study = resolved(tmp_path, graph=graph)
    again = resolve("game", json.loads(study.recipe_text), (), tmp_path)
    assert edges_of(again.typed["graph"]["packed"]).tolist() == sorted(map(sorted, KARATE.edges))
    assert again.family == study.family != resolved(tmp_path, graph=TRIANGLE).family
