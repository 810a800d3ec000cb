"""The controls, worked with a mouse and keys in headless Chromium."""

import numpy as np
import pytest
from browser import CHROMIUM, browser
from explored import HOSTILE, TIMES, explored

from herdlab.cli import main

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH")
A, B = np.arange(5), np.arange(4)
PIXEL = """(() => {
  const {xaxis, yaxis} = byId("chart")._fullLayout, box = byId("chart").getBoundingClientRect();
  return [box.left + xaxis._offset + xaxis.d2p(%s), box.top + yaxis._offset + yaxis.d2p(%s)];
})()"""
CHOOSE = """{
  const menu = byId("%s");
  menu.value = [...menu.options].find(option => option.text.split(":")[0] === "%s").value;
  menu.dispatchEvent(new Event("change"));
}"""
# The second colour of the snapshot, vermilion, has a red of 213.
SITES = """(canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
  .data.filter((level, index) => index % 4 === 0 && level === 213).length
)(document.querySelector("canvas"))"""


class Page:
    def __init__(self, browser):
        self.browser = browser

    def read(self, expression):
        self.browser.wait_until("document.body.ariaBusy === 'false'")
        return self.browser.evaluate(expression)

    def text(self, selector):
        return self.read(f"document.querySelector('{selector}').innerText")

    def traces(self, key, plot="#chart"):
        return self.read(f"document.querySelector('{plot}').data.map(trace => trace.{key})")

    def choose(self, **menus):
        for menu, name in menus.items():
            self.read(CHOOSE % (menu, name))

    def slide(self, selector, key):
        self.read(f"document.querySelector('{selector}').focus()")
        self.browser.press(key)

    def hover(self, x, y):
        self.read("byId('tooltip').replaceChildren()")
        self.browser.move(*self.read(PIXEL % (x, y)))
        self.browser.wait_until("byId('tooltip').innerText")
        return self.text("#tooltip").splitlines()


@pytest.fixture(scope="module")
def data():
    cases = [{"label": "plain", "c": 0}, {"label": HOSTILE, "c": 1}]
    data = explored(cases=cases, sweep={"a": A, "b": B}, replicates=2)
    return data.assign_attrs(study_name=HOSTILE)


@pytest.fixture(scope="module")
def opened(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("explorer")
    data.to_netcdf(folder / "data.nc")
    assert main(["explore", str(folder / "data.nc")]) == 0
    with browser(folder / "profile") as chromium:
        chromium.resize(1400, 900)
        chromium.open(folder / "explore.html")
        yield Page(chromium)


@pytest.fixture
def page(opened):
    """At the first case, with a map of `total` over a and b."""
    opened.choose(result="total", x="a", y="b", mode="a map")
    opened.slide("#slider-0", "Home")
    yield opened
    chromium = opened.browser
    assert not chromium.reported("Runtime.exceptionThrown")
    assert not [e for e in chromium.reported("Log.entryAdded") if e["entry"]["level"] == "error"]
    assert opened.read("byId('status').hidden")
    asked = [event["request"]["url"] for event in chromium.reported("Network.requestWillBeSent")]
    assert all(url.startswith(("data:", "blob:")) for url in asked[1:])


def test_the_menus_and_the_slider_choose_what_is_drawn(page):
    assert page.traces("z") == [np.add.outer(10 * B, A).tolist()]
    page.slide("#slider-0", "ArrowRight")
    page.choose(x="b")
    assert page.traces("z") == [np.add.outer(A, 10 * B + 100).tolist()]
    page.choose(mode="one curve for each value")
    assert page.traces("y") == np.add.outer(A, 10 * B + 100).tolist()
    page.choose(result="side", mode="a map")
    assert page.traces("z") == [np.greater.outer(A, B).tolist()]


def test_hovering_gives_the_value_and_a_click_the_series_and_the_lattice(page, data):
    page.choose(result="noisy")
    runs = data.noisy.sel(case=0, a=3, b=1).values
    value, *place = page.hover(3, 1)
    mean, error = map(float, value.removeprefix("noisy = ").split(" ± "))
    assert error == pytest.approx(runs.std(ddof=1) / np.sqrt(2), rel=0.05)
    assert mean == pytest.approx(runs.mean(), abs=error / 10)
    assert place == ["plain", "c = 0", "a = 3", "b = 1"]

    page.browser.click(*page.read(PIXEL % (3, 1)))
    page.browser.wait_until("/a = 3\\s+b = 1/.test(byId('place').innerText)")
    assert page.traces("y", ".series") == [(13 * TIMES).tolist()] * 2
    assert page.read(SITES) == 4
    assert page.traces("y.at(-1)", ".curves-view .series") == [13 * TIMES[-1], -13 * TIMES[-1]]
    assert page.traces("line.dash", ".curves-view .series") == ["solid", "dot"]
    assert page.text(".list-view tbody").split() == ["26"]
    page.browser.press("ArrowLeft")
    assert page.traces("y", ".series")[0] == (12 * TIMES).tolist()
    page.slide(".lattice-view input", "Home")
    assert page.read(SITES) == 2


def test_a_users_text_stays_text_and_the_page_fits_a_phone(page):
    page.choose(result="side")
    assert page.text("#legend").split() == ["<i>above</i>", "below"]
    page.choose(y="label")
    assert page.read("byId('chart').querySelector('.xtitle').textContent").startswith(
        f"a ({HOSTILE[:60]}"
    )
    assert page.hover(1, 1)[1] == page.text("h1") == HOSTILE
    assert page.read("document.title").startswith(HOSTILE)
    assert page.read("document.querySelectorAll('#injected, img, b, i, svg a').length") == 0
    page.browser.resize(360, 800)
    page.browser.wait_until("document.documentElement.scrollWidth <= 360")
    page.browser.resize(1400, 900)
    page.browser.wait_until("byId('chart')._fullLayout.width > 600")
