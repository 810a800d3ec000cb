"""The page as headless Chromium lays it out."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest
from report_folder import MARKUP, report_of, shipped

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
WIDTHS = (1400, 720, 340)
# A headless window cannot be as narrow as a phone, but a frame can.
MEASURE = """<script>
onload = () => {
  const seen = [...document.querySelectorAll("iframe")].map(({contentDocument: page}) => {
    page.querySelectorAll("details").forEach(details => details.open = true);
    return {
      overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      images: [...page.querySelectorAll("figure img")].map(image => image.naturalWidth),
      foreign: page.querySelectorAll("script, #injected").length,
      title: page.title,
      text: page.body.innerText,
    };
  });
  document.body.textContent = JSON.stringify(seen);
};
</script>"""

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH")


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    folder = tmp_path_factory.mktemp("browser")
    own = {
        "model": "group_hunting.lattice",
        "title": MARKUP,
        "caption": MARKUP + "w" * 300,
        "parameters": {"L": 8, "steps": 4},
        "cases": [{"label": MARKUP}],
        "outputs": ["snapshots"],
        "figures": [{"kind": "animation", "caption": MARKUP}],
    }
    page = report_of(folder, shipped("wolf_mangel_2007.yaml", "wolf_game") | {"n" * 90: own})
    frames = (f'<iframe width="{w}" srcdoc="{html.escape(page)}"></iframe>' for w in WIDTHS)
    host = folder / "frames.html"
    host.write_text(f'<!doctype html><meta charset="utf-8">{MEASURE}{"".join(frames)}', "utf-8")
    command = [CHROMIUM, *FLAGS, f"--user-data-dir={folder / 'profile'}"]
    command += ["--no-sandbox"] * (os.geteuid() == 0) + ["--dump-dom", host.as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=600).stdout.decode()
    measured = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))
    return dict(zip(WIDTHS, measured, strict=True))


@pytest.mark.parametrize("width", WIDTHS)
def test_the_page_fits_and_its_images_load(seen, width):
    assert seen[width]["overflow"] == 0
    assert seen[width]["images"] == [3000] * 6
    assert "Wolf and Mangel (2007)" in seen[width]["text"]


def test_a_users_text_stays_text(seen):
    page = seen[WIDTHS[0]]
    assert (page["foreign"], page["title"]) == (0, "herdlab report")
    # The title, the study's caption and the figure's.
    assert page["text"].count(MARKUP) == 3
