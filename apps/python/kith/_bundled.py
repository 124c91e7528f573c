"""The networks that come with kith."""

from pathlib import Path

from . import _core
from ._arguments import word
from ._graph import Graph
from ._inputs.files import read_beside
from ._listing import matched

_FOLDER = Path(_core.__file__).with_name("_data")


def load(name: str) -> Graph:
    """A bundled network, with its known groups as `truth`.

    They are karate, dolphins, football, polbooks, adjnoun, polblogs (directed), netscience
    (weighted, without groups) and the synthetic hobbies (with tags). If you publish results on one,
    cite its source, which _data/README.md in this package gives.
    """
    files = {path.stem: path for path in _FOLDER.iterdir() if path.suffix in (".gml", ".edges")}
    if word("name", name) not in files:
        raise ValueError(f"there is no network {name!r}; choose from {', '.join(sorted(files))}")
    graph = Graph(files[name])
    groups = graph.attributes.get("value")
    if (tags := _FOLDER / f"{name}.tags").exists():
        graph.tags = dict(zip(*read_beside(_core.read_tags, tags, graph.nodes), strict=True))
    if (truth := _FOLDER / f"{name}.truth").exists():
        rows = [line.split("\t") for line in truth.read_text("utf-8").splitlines() if "\t" in line]
        several: dict[str, list[str]] = {}
        for node, label in rows[1:]:
            several.setdefault(node, []).append(label)
        graph.truth = matched(several, graph.nodes, "truth").communities()
    elif groups:
        labels = {node: int(text) if text.isdecimal() else text for node, text in groups.items()}
        graph.truth = matched(labels, graph.nodes, "truth").communities()
    return graph
