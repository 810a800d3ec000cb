"""Which claims the page shows, and what it says of each study."""

import html
import re
from dataclasses import replace
from urllib.parse import unquote

import pytest
from report_folder import MARKUP, report_of, shipped

from herdlab.papers.all_claims import every_claim
from herdlab.papers.wolf_mangel_2007.claims import CLAIMS
from herdlab.report.labels import figure_labels
from herdlab.report.papers import citation
from herdlab.report.sections import figure_numbers
from herdlab.report.study_text import study_text
from herdlab.report.verdict import Finding, Verdict
from herdlab.study import reader
from herdlab.study.load import load
from herdlab.workflow import publish
from herdlab.workflow.layout import paper_files

WOLF = "wolf_mangel_2007.yaml"
GAME = shipped(WOLF, "wolf_game")["wolf_game"]
GAME_CLAIMS = [claim for claim in CLAIMS if claim.studies == ("wolf_game",)]


def rows(page):
    return [html.unescape(row) for row in re.findall(r'<tr id="claim-.*?</tr>', page, re.DOTALL)]


def test_a_claim_appears_when_its_studies_are_in_the_run(tmp_path, capsys):
    page = report_of(tmp_path, {"wolf_game": GAME | {"title": "Only the words differ"}})
    printed = capsys.readouterr().out.splitlines()
    for claim, row, line in zip(GAME_CLAIMS, rows(page), printed, strict=True):
        verdict, paper, source, measured = line.split("\t")
        assert (paper, source) == ("Wolf and Mangel (2007)", claim.source)
        assert all(text in row for text in (claim.says, claim.tolerance, measured, f">{verdict}<"))
        assert claim.erratum in html.unescape(page)
    assert 'href="#figure%3Awolf_game/fig1"' in rows(page)[0]
    assert 'class="notice' not in page


def test_every_link_leads_somewhere_and_nothing_is_fetched(tmp_path):
    own = {"größe": {"model": "false_attacks"}}
    page = report_of(tmp_path, shipped(WOLF, "wolf_game", "wolf_sweep") | own)
    ids = re.findall(r' id="(.*?)"', page)
    assert len(ids) == len(set(ids))
    for link in map(unquote, re.findall(r'<a [^>]*href="(.*?)"', page)):
        assert link[1:] in ids if link[0] == "#" else (tmp_path / link).is_file()
    assert set(re.findall(r' src="(.*?),', page)) == {"data:image/png;base64"}


@pytest.mark.parametrize(
    "study", [GAME | {"parameters": {"c_mu": 5}}, {"model": "group_hunting.mean_field"}]
)
def test_another_study_under_a_papers_name_gets_no_verdict(tmp_path, study):
    page = report_of(tmp_path, {"wolf_game": study})
    assert not rows(page)
    assert "No claim of Wolf and Mangel (2007) is checked" in page


def test_a_users_study_gets_figures_and_provenance_only(tmp_path):
    page = report_of(tmp_path, {"mine": {"model": "false_attacks", "sweep": {"T": [90, 180]}}})
    assert "claim" not in page.partition("<body>")[2].lower()
    assert "<dd>2 (2 T)</dd>" in page
    assert load([tmp_path / "study.yaml"])["mine"].code_hash in page


def test_each_verdict_is_counted_and_a_check_that_raises_decides_nothing(tmp_path, monkeypatch):
    checks = [lambda data: data["absent"], *(lambda _, v=v: Finding("x", v) for v in Verdict)]
    claims = [replace(GAME_CLAIMS[0], check=check) for check in checks]
    monkeypatch.setattr(publish, "every_claim", lambda: claims)
    page = report_of(tmp_path, {"wolf_game": GAME})
    labels = [re.search(r'class="verdict \w+">(.*?)<', row)[1] for row in rows(page)]
    assert labels == ["not decided", *Verdict]
    assert "KeyError" in rows(page)[0]
    assert re.findall(r'<td><span class="verdict \w+">(\d+)<', page) == ["1", "1", "2"]


@pytest.mark.parametrize("quick", [False, True])
def test_the_page_says_when_the_size_is_reduced(tmp_path, monkeypatch, quick):
    paper = tmp_path / "paper.yaml"
    paper.write_text("studies: {a: {model: false_attacks, quick: {parameters: {T: 90}}}}")
    monkeypatch.setattr(publish, "paper_files", lambda: [paper])
    page = report_of(tmp_path, reader.read(paper).content["studies"], quick)
    assert ("This run is at reduced size" in page) == quick


def test_a_caption_is_neither_wildcard_nor_markup_in_snakemakes_report():
    caption = figure_labels({"name": "a", "caption": MARKUP})["caption"]
    assert "injected" in caption and not set(caption) & set("{}<>")


def test_a_claim_may_cite_several_figures():
    source = "Section 4; Figures 5–7; Figs 1 and 3; Fig 2B–D; Figure A1, (A19)"
    assert list(figure_numbers(source)) == ["5", "6", "7", "1", "3", "2", "A1"]


def test_each_claim_reads_the_studies_of_one_cited_paper():
    papers = {citation(file): set(reader.read(file).content["studies"]) for file in paper_files()}
    assert all(re.fullmatch(r".+ \(\d{4}\)", name) for name in papers)
    claims = every_claim()
    assert len(claims) >= 30
    for claim in claims:
        assert sum(set(claim.studies) <= studies for studies in papers.values()) == 1, claim.source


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
