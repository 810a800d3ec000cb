"""The manual's links lead somewhere, and its examples work."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from manual_pages import CHECKOUT, FENCE, PAGES, blocks, page_name

from herdlab.in_process import run_resolved
from herdlab.study.batches import batches_of
from herdlab.study.load import load
from herdlab.study.points import Points

TUTORIAL = CHECKOUT / "docs" / "tutorials" / "phase-diagram.md"
GAME = CHECKOUT / "docs" / "tutorials" / "game.md"
CHEAP_SECONDS = 0.5


def is_study(block):
    return block.language == "yaml" and re.match(r"(#.*\n)*studies:", block.text)


def has_examples(page):
    return any(is_study(block) or block.language == "python" for block in blocks(page))


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def check_study_file(path):
    for study in load([path]).values():
        points = Points(study)
        if batches_of(points, points.everything()).seconds.sum() <= CHEAP_SECONDS:
            assert study.sizes.items() <= dict(run_resolved(study).sizes).items()


def run_command(line):
    program, *words = shlex.split(line, comments=True)
    assert program == "herdlab"
    cores = ["--cores", "1"] if words[0] == "run" else []
    command = [sys.executable, "-m", "herdlab", *words[:1], *cores, *words[1:]]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


def follow(page, commands=False):
    """Do in the current folder what a reader of the page would."""
    names = {}
    for block in blocks(page):
        if block.file or is_study(block):
            path = Path(block.file or "unnamed.yaml")
            path.write_text(block.text, "utf-8")
            if is_study(block):
                check_study_file(path)
        elif block.language == "python":
            exec(compile(block.text, page_name(page), "exec"), names)
        elif block.language == "sh" and commands:
            for line in block.text.splitlines():
                run_command(line)


def test_links_lead_to_files_and_headings():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`.*?`", "", prose(page))):
            file, _, anchor = link.partition("#")
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page_name(page)}: {link}")
    assert not broken


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page not in (TUTORIAL, GAME) and has_examples(page)],
    ids=page_name,
)
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(page)


@pytest.mark.slow
def test_the_tutorial_on_games_ends_in_its_figure(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(GAME, commands=True)
    assert Path("snowdrift.png").stat().st_size


@pytest.mark.slow
def test_the_tutorial_makes_the_files_that_it_lists(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(TUTORIAL, commands=True)
    listed = re.findall(r"^\| `(results/.*?)`", prose(TUTORIAL), re.MULTILINE)
    assert listed and all(Path(file).stat().st_size for file in listed)

    run_command("herdlab run study.yaml --out results -- --report snakemake.html")
    assert "diagram/figure.png" in Path("results/snakemake.html").read_text("utf-8")
