"""Grids of line plots, saved as small PNG files for the docs."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

DOCS = Path(__file__).resolve().parents[2] / "docs"

# Okabe and Ito's colours, each with its own marker and dashes.
STYLES = [
    ("#D55E00", "o", "-"),
    ("#0072B2", "s", "--"),
    ("#009E73", "^", "-."),
    ("#000000", "x", ":"),
    ("#CC79A7", "v", "--"),
    ("#E69F00", "D", "-."),
]


@dataclass(frozen=True)
class Panel:
    title: str
    x_label: str
    y_label: str
    curves: dict[str, dict[float, float]]
    top: float | None = None


def plot(name: str, description: str, panels: Sequence[Panel], columns: int) -> str:
    """Writes docs/images/papers-NAME.png, and returns the Markdown that shows it."""
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(9, 2.7 * rows + 0.4), layout="constrained")
    labels = list(dict.fromkeys(label for panel in panels for label in panel.curves))
    lines = {}
    for place, panel in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, place)
        for label, curve in panel.curves.items():
            colour, marker, dashes = STYLES[labels.index(label)]
            (lines[label],) = axes.plot(
                list(curve), list(curve.values()), color=colour, marker=marker, ls=dashes, ms=4
            )
        top = panel.top or max(max(curve.values()) for curve in panel.curves.values()) or 1
        axes.set(xlabel=panel.x_label, ylabel=panel.y_label, ylim=(-0.04 * top, 1.06 * top))
        axes.set_title(panel.title, fontsize=9)
        axes.grid(color="#E6E6E6")
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(
        lines.values(), lines.keys(), loc="outside upper center", ncols=len(lines), frameon=False
    )
    path = f"images/papers-{name}.png"
    save_with_palette(figure, DOCS / path)
    return f"![{description}]({path})"


def save_with_palette(figure: Figure, path: Path) -> None:
    pixels = io.BytesIO()
    figure.savefig(pixels, format="png", dpi=100)
    path.parent.mkdir(exist_ok=True)
    image = Image.open(pixels).convert("RGB")
    image.quantize(128, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
