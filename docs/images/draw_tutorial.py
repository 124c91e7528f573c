"""Redraws the tutorial's pictures.

It needs the command, Graphviz, Chromium and the packages of the Python tests:

    build/python-venv/bin/python docs/images/draw_tutorial.py build/release/kith
"""

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import pandas as pd
from PIL import Image
from selenium import webdriver

IMAGES = Path(__file__).resolve().parent
GAMES = IMAGES.parents[1] / "data" / "football.csv"
# Okabe and Ito's, which colour-blind readers can tell apart. Shapes double them.
COLOURS = ["#56b4e9", "#e69f00", "#009e73", "#f0e442", "#cc79a7", "#0072b2"]


def save(png: bytes, name: str) -> None:
    """A palette keeps the file small."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    picture.thumbnail((1000, 1000), Image.Resampling.LANCZOS)
    picture = picture.quantize(96, Image.Quantize.FASTOCTREE)
    picture.save(IMAGES / f"tutorial-{name}.png", optimize=True)


def scales(table: Path) -> bytes:
    graph = nx.from_pandas_edgelist(pd.read_csv(GAMES))
    levels = pd.read_csv(table, sep="\t", index_col="node").filter(like="level_")
    finest = levels["level_1"]
    for one, other, edge in graph.edges(data=True):
        edge["weight"] = 3 if finest[one] == finest[other] else 1
    places = nx.spring_layout(graph, k=0.3, iterations=300, seed=1)
    figure, panels = plt.subplots(1, levels.shape[1], figsize=(10, 3.5), layout="constrained")
    for panel, (name, level) in zip(panels, levels.items(), strict=True):
        nx.draw_networkx_edges(graph, places, ax=panel, edge_color="#cccccc", width=0.5)
        for community, members in level.groupby(level):
            shape, colour = divmod(community, len(COLOURS))
            x, y = zip(*(places[team] for team in members.index), strict=True)
            panel.scatter(x, y, 34, COLOURS[colour], marker="os"[shape], ec="#444444", lw=0.4)
        panel.set_title(f"{name}: {level.nunique()} communities")
        panel.set_axis_off()
    png = io.BytesIO()
    figure.savefig(png, dpi=100)
    return png.getvalue()


def screenshot(page: Path) -> bytes:
    options = webdriver.ChromeOptions()
    for flag in "headless=new", "no-sandbox", "hide-scrollbars", "disable-component-update":
        options.add_argument(f"--{flag}")
    service = webdriver.ChromeService(shutil.which("chromedriver"))
    with webdriver.Chrome(options, service) as browser:
        size = {"width": 1000, "height": 820, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        browser.get(page.as_uri())
        return bytes(browser.get_screenshot_as_png())


def draw(command: Path, folder: Path) -> None:
    def kith(verb: str, *arguments: str) -> None:
        subprocess.run([command, verb, GAMES, *arguments], cwd=folder, check=True)

    rows = GAMES.with_name("football-conferences.csv").read_text().splitlines(keepends=True)
    (folder / "tags.csv").write_text("".join(rows[::2]))
    kith("detect", "-a", "auto", "--levels", "-o", "scales.tsv")
    kith("draw", "scales.tsv", "-o", "found.png")
    kith("report", "--tags", "tags.csv", "-o", "football.html")
    save((folder / "found.png").read_bytes(), "communities")
    save(scales(folder / "scales.tsv"), "scales")
    save(screenshot(folder / "football.html"), "report")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        draw(Path(sys.argv[1]).resolve(), Path(scratch))
