"""Which claims the page shows, and what it says of each study."""

import html
import re
from urllib.parse import unquote

import pytest
import xarray as xr
from report_folder import MARKUP, report_of, shipped

from herdlab.papers.entries import every_entry
from herdlab.papers.wolf_mangel_2007.claims import CLAIMS
from herdlab.report.chapters import figure_numbers
from herdlab.report.labels import figure_labels
from herdlab.report.mathml import typeset
from herdlab.report.papers import citation
from herdlab.report.study_text import study_text
from herdlab.report.verdict import Ambiguity, Claim, Conclusion, Finding, Reference, Remark, Verdict
from herdlab.storage.notices import notices_of
from herdlab.study import reader
from herdlab.study.load import load
from herdlab.workflow import publish
from herdlab.workflow.publish import reviewed_files

WOLF = "wolf_mangel_2007.yaml"
GAME = shipped(WOLF, "wolf_game")["wolf_game"]
GAME_CLAIMS = [claim for claim in CLAIMS if claim.studies == ("wolf_game",)]


def rows(page):
    return re.findall(r"<article.*?</article>", page, re.DOTALL)


def words(markup):
    return " ".join(html.unescape(re.sub(r"<.*?>", " ", markup, flags=re.DOTALL)).split())


def entry(kind, verdict=None, **keys):
    tolerance = {"tolerance": "1%"} if kind in (Claim, Reference) else {}
    quote = {"quote": "Thus"} if kind is Claim else {}
    check = {"check": lambda data: Finding("seven", verdict)}
    shared = {"source": "Text", "says": "So.", "studies": ("wolf_game",)}
    return kind(**shared | check | tolerance | quote | keys)


@pytest.fixture
def page_of(tmp_path, monkeypatch):
    def made(*entries):
        monkeypatch.setattr(publish, "every_entry", lambda: entries)
        return report_of(tmp_path, {"wolf_game": GAME})

    return made


def test_a_claim_appears_when_its_studies_are_in_the_run(tmp_path, capsys):
    page = report_of(tmp_path, {"wolf_game": GAME | {"title": "Only the words differ"}})
    printed = capsys.readouterr().out.splitlines()
    assert len(rows(page)) == len(GAME_CLAIMS)
    for number, (claim, line) in enumerate(zip(GAME_CLAIMS, printed, strict=True), 1):
        verdict, paper, source, measured = line.split("\t")
        assert (paper, source) == ("Wolf and Mangel (2007)", claim.source)
        (row,) = (row for row in rows(page) if f'id="entry-1-{number}"' in row)
        assert all(text in row for text in (typeset(claim.says), typeset(measured), f"{verdict}<"))
    assert 'class="notice' not in page


def test_an_entry_stands_beside_the_figure_that_it_names_or_cites(page_of):
    cited = entry(Remark, source="Abstract; Figs 4 and 2")
    named = [entry(Remark, source="Fig 4", figure=name) for name in ("fig3", "wolf_game")]
    page = page_of(cited, *named, entry(Remark))
    order = re.findall(r'<(?:figure|article)[^>]* id="(?:figure:wolf_game/|entry-1-)(\w+)"', page)
    assert order == ["fig1", "4", "fig2", "fig3", "2", "fig4", "1", "fig5", "3"]


def test_every_link_leads_somewhere_and_nothing_is_fetched(tmp_path):
    own = {"größe": {"model": "false_attacks"}}
    page = report_of(tmp_path, shipped(WOLF, "wolf_game", "wolf_sweep") | own)
    ids = re.findall(r' id="(.*?)"', page)
    assert len(ids) == len(set(ids))
    for link in map(unquote, re.findall(r'<a [^>]*href="(.*?)"', page)):
        assert link[1:] in ids if link[0] == "#" else (tmp_path / link).is_file()
    assert set(re.findall(r' src="(.*?),', page)) == {
        "data:image/png;base64",
        "data:image/jpeg;base64",
    }


@pytest.mark.parametrize(
    "study", [GAME | {"parameters": {"c_mu": 5}}, {"model": "group_hunting.mean_field"}]
)
def test_another_study_under_a_papers_name_gets_no_verdict(tmp_path, study):
    page = report_of(tmp_path, {"wolf_game": study})
    assert not rows(page)
    assert "Nothing in “Wolf and Mangel (2007)” is checked" in page


def test_a_users_study_gets_figures_and_provenance_only(tmp_path):
    page = report_of(tmp_path, {"mine": {"model": "false_attacks", "sweep": {"T": [90, 180]}}})
    assert "claim" not in page.partition("<body>")[2].lower()
    assert "<dd>2 (2 T)</dd>" in page
    assert load([tmp_path / "study.yaml"])["mine"].code_hash in page


def test_each_kind_of_entry_is_counted_apart(page_of):
    page = page_of(
        *(entry(kind, verdict) for kind in (Claim, Reference) for verdict in Verdict),
        entry(Claim, Verdict.REPRODUCED),
        entry(Ambiguity),
        entry(Remark),
        entry(Remark, Verdict.UNDECIDED),
    )
    assert words(re.search(r'<p class="line">.*?</p>', page, re.DOTALL)[0]) == (
        "Wolf and Mangel (2007) 4 claims: 2 reproduced 1 differs 1 not decided "
        "3 reference checks: 1 agrees 1 disagrees 1 not decided 1 ambiguity 2 remarks of ours"
    )


@pytest.mark.parametrize(
    ("wrong", "reason"),
    [
        (entry(Claim, check=lambda data: data["absent"]), "KeyError"),
        (entry(Claim), "does not suit this claim"),
        (entry(Remark, Verdict.DIFFERS), "does not suit this remark"),
    ],
)
def test_a_check_that_goes_wrong_decides_nothing(page_of, wrong, reason):
    (row,) = rows(page_of(wrong))
    assert ">not decided<" in row and reason in row


def test_only_a_claim_that_differs_gives_its_erratum(page_of):
    keys = {"erratum": "A sign.", "conclusion": Conclusion.SURVIVES}
    page = page_of(*(entry(Claim, verdict, **keys) for verdict in Verdict))
    assert all("<q>Thus</q>" in row for row in rows(page))
    given = ["Their conclusion survives. A sign." in words(row) for row in rows(page)]
    assert given == [verdict is Verdict.DIFFERS for verdict in Verdict]


@pytest.mark.parametrize("quick", [False, True])
def test_a_users_own_report_says_when_it_is_reduced(tmp_path, quick):
    own = {"model": "false_attacks", "quick": {"parameters": {"T": 90}}}
    page = report_of(tmp_path, {"cut": own, "whole": {"model": "false_attacks"}}, quick)
    assert ("at reduced size in 1 of its 2 studies. Run it without --quick" in words(page)) == quick
    assert page.count("<strong>reduced size") == quick


def test_a_papers_study_is_known_as_reduced_by_its_settings_alone(tmp_path, monkeypatch):
    paper = tmp_path / "paper.yaml"
    paper.write_text("studies: {a: {model: false_attacks, quick: {parameters: {T: 90}}}}")
    monkeypatch.setattr(publish, "reviewed_files", lambda: [paper])
    page = report_of(tmp_path, {"a": {"model": "false_attacks", "parameters": {"T": 90}}})
    assert "This run is at reduced size" in page


def test_a_studys_equations_and_warnings_are_shown_but_its_caption_stays_text(tmp_path):
    study = {
        "model": "ode",
        "caption": "From $5 to $6",
        "equations": {"x": "x^2"},
        "parameters": {"x0": 1, "t_end": 2},
    }
    page = report_of(tmp_path, {"runaway": study})
    (formula,) = re.findall(r'<div class="formula">(.*?)</div>', page)
    assert words(formula) == "d x d t = x 2" and "<msup>" in formula
    assert "From $5 to $6" in page
    data = xr.load_dataset(tmp_path / "runaway/data.nc")
    (notice,) = notices_of(load([tmp_path / "study.yaml"])["runaway"], data)
    assert notice in html.unescape(page)


def test_a_caption_is_neither_wildcard_nor_markup_in_snakemakes_report():
    caption = figure_labels({"name": "a", "caption": MARKUP})["caption"]
    assert "injected" in caption and not set(caption) & set("{}<>")


def test_a_claim_may_cite_several_figures():
    source = "Section 4; Figures 5–7; Figs 1 and 3; Fig 2B–D; Figure A1, (A19)"
    assert list(figure_numbers(source)) == ["5", "6", "7", "1", "3", "2", "A1"]


def test_each_claim_reads_the_studies_of_one_cited_paper():
    papers = {
        citation(file): set(reader.read(file).content["studies"]) for file in reviewed_files()
    }
    assert len(papers) == len(reviewed_files())
    claims = every_entry()
    assert len(claims) >= 30
    for claim in claims:
        assert sum(set(claim.studies) <= studies for studies in papers.values()) == 1, claim.source


def test_all_shipped_mathematics_can_be_typeset():
    fields = ("says", "quote", "tolerance", "erratum")
    texts = [getattr(each, field, "") for each in every_entry() for field in fields]
    for file in reviewed_files():
        for study in reader.read(file).content["studies"].values():
            figures = [figure for figure in study.get("figures", ()) if isinstance(figure, dict)]
            texts += [part.get("caption", "") for part in (study, *figures)]
    assert [text for text in texts if re.search(r"<code>|[$\\]", typeset(text))] == []
    assert all(each.quote for each in every_entry() if isinstance(each, Claim))


def test_the_printed_study_makes_the_same_data(tmp_path):
    file = tmp_path / "study.yaml"
    file.write_text(
        """
        studies:
          "2024":
            model: group_hunting.lattice
            parameters: {invader: "01", temperature: 1e-7}
            cases: [{label: "null"}, {label: "α: 🐺, #1", n: 4}]
            sweep:
              alpha: {start: 0, stop: 1, num: 31}
              beta: [0.1, 0.2, 1/3, 0.4, 0.5, 0.6, 0.7]
              L: {start: 4, stop: 512, step: 2, scale: log}
            outputs: [snapshots]
    """,
        "utf-8",
    )
    study = load([file])["2024"]
    text = study_text("2024", study.recipe())
    assert "alpha: {start: 0.0, stop: 1.0, num: 31}" in text and "scale: log" in text
    file.write_text(text, "utf-8")
    assert load([file])["2024"].recipe_text == study.recipe_text
