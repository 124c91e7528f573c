"""The suite `quality`: how well each method finds known groups, at its default options."""

import json
from statistics import fmean

from duels import header, row
from harness import HERE, Contender, Graph, Harness
from real_networks import networks_in

PEERS = [Contender("Infomap", "two levels"), Contender("leidenalg", "modularity")]
SLOW_PEER = Contender("graph-tool", "planted partition")
SMALL = 7000  # edges, up to which the slow methods run too
LARGE = 300_000  # edges, above which only the quick ones do
QUICK = ["auto", "leiden", "lpa", "stable-lpa"]
SLOW = ["fgsb", "link-communities"]
LEFT_OUT = ["girvan-newman", "tag-cut"]  # one is too slow, and the other needs tags
NOTHING = "no groups"

Scores = dict[str, dict[str, float]]  # by method


def families(harness: Harness) -> dict[str, list[Graph]]:
    def lfr(nodes: int, mu: float, sizes: tuple[int, int], degree: int = 20) -> Graph:
        flags = f"--nodes {nodes} --mu {mu} --min-size {sizes[0]} --max-size {sizes[1]}"
        name = f"LFR {nodes:,}, degree {degree}, mu {mu}, sizes {sizes[0]} to {sizes[1]}"
        return harness.generated(name, f"lfr {flags} --degree {degree} --seed 17")

    def kinds(*wanted: tuple[str, int]) -> list[Graph]:
        made = [
            harness.kind(
                name, nodes, lfr(nodes, 0.5, (20, 100)) if "lfr" in name else Graph("", HERE), 17
            )
            for name, nodes in wanted
        ]
        return [Graph(f"{g.name} {n:,}", g.prefix) for g, (_, n) in zip(made, wanted, strict=True)]

    bundled = ["karate", "dolphins", "football", "polbooks", "polblogs", "adjnoun"]
    real = [HERE.parent / "data" / f"{name}.gml" for name in bundled]
    real += [network for path in harness.own_graphs for network in networks_in(path)]
    settings = [(1000, 0.3, 12), (1000, 0.6, 20), (5000, 0.5, 10), (5000, 0.7, 20)]
    return {
        "real": [harness.real(source) for source in real],
        "LFR, small groups": [
            lfr(n, mu, (10, 50), d) for n, mu, d in [*settings, (100_000, 0.3, 10)]
        ],
        "LFR, large groups": [
            lfr(n, mu, (50, 250), d) for n, mu, d in [*settings, (50_000, 0.6, 20)]
        ],
        "cliques": kinds(("cliques-4", 2000), ("cliques-5", 300), ("cliques-10", 5000)),
        "hubs": kinds(("hubs", 5000), ("hubs", 50_000)),
        "neighbours": kinds(("knn", 5000), ("knn", 50_000), ("flat-knn", 20_000)),
        "weighted": kinds(("weighted-lfr", 1000), ("weighted-lfr", 10_000)),
        NOTHING: kinds(("random", 1000), ("regular", 1000), ("attachment", 1000)),
    }


def kith_json(harness: Harness, *arguments: str) -> list[dict[str, float]]:
    ended = harness.execute([harness.kith, *arguments, "--json"])
    found = json.loads(ended[0]) if ended else []
    rows: list[dict[str, float]] = found if isinstance(found, list) else found["methods"]
    return rows


def scores_on(harness: Harness, graph: Graph) -> Scores:
    edges = graph.file("edges").read_text().count("\n")
    names = [str(method["name"]) for method in kith_json(harness, "methods")]
    names = [name for name in names if name not in LEFT_OUT + (SLOW if edges > SMALL else [])]
    flags = ["-a", ",".join(QUICK if edges > LARGE else names), "--runs", "1"]
    flags += ["--truth", str(graph.file("truth"))]
    scores = {
        str(r["method"]): r for r in kith_json(harness, "compare", str(graph.file("edges")), *flags)
    }
    for peer in PEERS + ([SLOW_PEER] if edges <= SMALL else []):
        output = harness.scratch / "peer.tsv"
        if harness.run(peer, graph, output).finished:
            scores[peer.library] = harness.score(graph, output)
    return scores


def mean_of(method: str, graphs: list[Scores], key: str = "ami") -> str:
    if not all(method in scores for scores in graphs):
        return "–"
    return format(
        fmean(scores[method][key] for scores in graphs), "z.2f" if key == "ami" else ".0f"
    )


def recovery(harness: Harness) -> None:
    """adjusted mutual information with known groups, beside Infomap, leidenalg and graph-tool"""
    shown = ["auto", "leiden", "Infomap"]
    header("graph", *shown)
    results: dict[str, list[Scores]] = {}
    for family, graphs in families(harness).items():
        for graph in graphs:
            results.setdefault(family, []).append(scores := scores_on(harness, graph))
            key = "communities" if family == NOTHING else "ami"
            row(graph.name, *(mean_of(method, [scores], key) for method in shown))
    nothing = results.pop(NOTHING)
    every = [scores for graphs in results.values() for scores in graphs]
    columns = {"all": every}
    columns[f"up to {LARGE:,} edges"] = [scores for scores in every if "copra" in scores]
    columns[f"up to {SMALL:,}"] = [scores for scores in every if SLOW[0] in scores]
    middle = {
        name: [scores for scores in graphs if "copra" in scores] for name, graphs in results.items()
    }
    columns |= middle
    header("method", *(f"{name} ({len(graphs)})" for name, graphs in columns.items()), NOTHING)
    for method in every[0]:
        row(
            method,
            *(mean_of(method, graphs) for graphs in columns.values()),
            mean_of(method, nothing, "communities"),
        )
