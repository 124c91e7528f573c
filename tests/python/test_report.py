"""The report's page, in headless Chromium."""

import csv
import pickle
import re
import shutil
from xml.etree import ElementTree

import kith
import numpy as np
import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait
from support import TRIANGLES, with_notes

HOSTILE = [
    "</script><script>alert(1)</script>",
    "=1+1",
    "שלום 'a' \"b\"",
    "<!--<script>",
    "x" * 5000,
    "é\\\u2028&amp;\x01",
]


class Page:
    def __init__(self, browser, folder):
        self.browser, self.folder = browser, folder

    def open(self, name="page.html", width=1200):
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        saving = {"behavior": "allow", "downloadPath": str(self.folder)}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
        self.browser.get((self.folder / name).as_uri())

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.browser.execute_script(script, selector)

    def search(self, name):
        self["#search"].clear()
        self["#search"].send_keys(name, Keys.ENTER)
        return self.texts("#details")[0]

    def saved(self, button, name):
        self[button].click()
        WebDriverWait(self.browser, 30, 0.05).until(lambda _: (self.folder / name).exists())
        return self.folder / name


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    for flag in "headless=new", "no-sandbox", "disable-dev-shm-usage", "disable-component-update":
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(
        options, webdriver.ChromeService(shutil.which("chromedriver"))
    ) as chromium:
        yield chromium


@pytest.fixture
def page(browser, tmp_path):
    yield Page(browser, tmp_path)
    assert browser.get_log("browser") == []


def test_football_by_mouse(page, command, answer, data):
    command("report", data / "football.gml", "--truth-attribute", "value", "-o", "page.html")
    rows, facts = answer(
        "detect", data / "football.gml", "-a", "auto", "--truth-attribute", "value"
    )
    page.open()
    summary = page["#summary"].text
    assert f"auto found {facts['communities']} communities" in summary
    assert f"(AMI) is {facts['ami']:.2f}" in summary
    sizes = sorted(np.unique([c for _, c in rows], return_counts=True)[1])
    page["#communities th:nth-child(2)"].click()
    assert list(map(int, page.texts("#communities td:nth-child(2)"))) == sizes

    home = dict(rows)["Stanford"]
    assert re.search(f"confidence is \\d+%.*It is incommunity {home}", page.search("stanford"))
    assert set(page.texts("#map circle")) == {node for node, c in rows if c == home}
    assert len(page.texts("#map line")) == 40
    page["#back"].click()
    page["#map circle"].click()
    assert len(page.texts("#map circle")) == sizes[-1]
    page["#zoom-in"].click()
    zoomed = page["#scene"].get_dom_attribute("transform")
    ActionChains(page.browser).drag_and_drop_by_offset(page["#map"], 30, 20).perform()
    assert "scale(1.4)" in zoomed != page["#scene"].get_dom_attribute("transform")
    assert "No node is called Hogwarts" in page.search("Hogwarts")
    assert len(page.texts("#truth rect")) == 12 + facts["communities"]


def test_scales_by_keyboard_on_a_phone(page, command, answer, data):
    _, facts = answer("detect", data / "football.gml", "-a", "auto")
    command("detect", data / "football.gml", "-a", "auto", "--levels", "-o", "found.tsv")
    command("report", data / "football.gml", "found.tsv", "-o", "page.html")
    page.open(width=360)
    assert "Confidence" in page.texts("#communities th")
    assert page.browser.execute_script("return document.documentElement.scrollWidth") <= 360
    page["#scale"].send_keys(Keys.HOME)
    assert len(page.texts("#communities tbody tr")) == min(facts["levels"]) < facts["communities"]
    page["#map"].click()
    page["#map"].send_keys(Keys.ESCAPE)
    ActionChains(page.browser).send_keys(Keys.TAB, Keys.RIGHT, Keys.ENTER).perform()
    second = page.texts("#communities td:first-child")[1]
    assert page["#details h2"].text == f"Community {second}"


@with_notes
def test_text_stays_text(page):
    name = dict(zip("abcdef", HOSTILE, strict=True))
    found = kith.leiden([(name[u], name[v]) for u, v in TRIANGLES])
    tags = {node: ["@<img src=x onerror=alert(1)>"] for node in HOSTILE[:3]}
    found.report(
        page.folder / "page.html",
        title=HOSTILE[0],
        tags=tags,
        truth=dict.fromkeys(HOSTILE, HOSTILE[3]),
    )
    page.open()
    assert page["#title"].text == f"Communities of {HOSTILE[0]}"
    assert (len(page.texts("script")), page.texts("img")) == (2, [])
    for node in HOSTILE:
        assert page.search(node[:7].strip()).startswith(node)
    assert ElementTree.parse(page.saved("#save-svg", "map.svg")).getroot().tag.endswith("}svg")
    with page.saved("#save-csv", "communities.csv").open(encoding="utf-8", newline="") as table:
        assert "'" + tags["=1+1"][0] in [row["core_tags"] for row in csv.DictReader(table)]
    assert "<script" not in found._repr_html_()


def test_slices_and_overlaps(page):
    moved = [tuple(ends) for ends in ["ab", "cd", "ce", "cf", "de", "ef", "fd"]]
    kith.slices({"May": TRIANGLES, "June": moved}, coupling=0.1).report(page.folder / "page.html")
    page.open()
    assert "1 node changes community" in page["#summary"].text
    assert sorted(page.texts("#time path")) == [
        "1 node from 0 to 1",
        "2 nodes from 0 to 0",
        "3 nodes from 1 to 1",
    ]
    assert "community 0from Maycommunity 1from June" in page.search("c")
    assert "c (in several communities)" in page.texts("#map circle")


def test_a_large_network_is_summarised(page):
    nodes = np.arange(300_000)
    found = kith.leiden(np.column_stack([nodes, nodes // 10 * 10 + (nodes + 1) % 10]), resolution=0)
    found.report(page.folder / "page.html")
    assert (page.folder / "page.html").stat().st_size < 10_000_000
    page.open()
    assert "The table and its CSV have the 2,000 largest" in page["#left-out"].text
    assert "room only for this node" in page.search("299999")
    assert "community 29999" in page.texts("#details")[0]


def test_a_network_without_nodes(page):
    kith.leiden([]).report(page.folder / "page.html")
    page.open()
    assert "0 nodes and 0 edges" in page["#summary"].text


def test_chromium_knows_every_style(browser, data):
    style = (data.parent / "apps" / "report" / "page" / "style.css").read_text()
    rules = re.findall(r"([a-z-]+): ([^;{}]+?)(?: !important)?;", style)
    script = "return arguments[0].filter(([name, value]) => !CSS.supports(name, value))"
    assert (len(rules) > 100, browser.execute_script(script, rules)) == (True, [])


def test_one_page_from_the_command_from_python_and_at_any_thread_count(command, data, tmp_path):
    command("report", data / "dolphins.gml", "-o", "command.html", "--threads", "1")
    found = kith.auto(data / "dolphins.gml", threads=2)
    found.report(tmp_path / "python.html")
    restored = pickle.loads(pickle.dumps(found))
    with pytest.raises(ValueError, match="pass it as graph="):
        restored.report(tmp_path / "restored.html")
    restored.report(tmp_path / "restored.html", graph=data / "dolphins.gml")
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1
    assert found._repr_html_().count("<tr>") == 1 + min(len(found), 8)
