from xml.etree.ElementTree import fromstring

from report_folder import MARKUP

from herdlab.report.mathml import formula
from herdlab.report.typed_keys import formulas


def cells(tex):
    rows = fromstring(formula(tex)).iter("mtr")
    return [["".join(cell.itertext()).replace("\xa0", " ") for cell in row] for row in rows]


def test_an_equation_is_set_as_a_derivative():
    (math,) = (fromstring(formula(tex)) for tex in formulas({"equations": {"N": "beta*N/K"}}))
    fractions = [["".join(part.itertext()) for part in each] for each in math.iter("mfrac")]
    assert fractions == [["dN", "dt"], ["βN", "K"]]


def test_payoffs_are_a_table_with_the_strategies_names():
    (table,) = formulas({"payoffs": [["1", "0"], ["b", "0"]], "strategies": ["help", "cheat"]})
    assert cells(table) == [["payoff", "help", "cheat"], ["help", "1", "0"], ["cheat", "b", "0"]]


def test_each_species_plays_against_the_others_strategies():
    payoffs = {"wolf": [["1", "2", "3"], ["4", "5", "6"]], "elk": [["a", "b"]] * 3}
    wolf, elk = formulas({"payoffs": payoffs, "strategies": {"wolf": ["pack", "lone"]}})
    assert cells(wolf)[:2] == [["payoff to wolf", "1", "2", "3"], ["pack", "1", "2", "3"]]
    assert cells(elk)[:2] == [["payoff to elk", "pack", "lone"], ["1", "a", "b"]]


def test_a_strategys_name_stays_text():
    (table,) = formulas({"payoffs": [["1", "0"]] * 2, "strategies": [MARKUP, r"a & b \\ c%"]})
    assert "<script" not in formula(table)
    assert [len(row) for row in cells(table)] == [3, 3, 3]
