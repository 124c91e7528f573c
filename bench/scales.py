"""The suite `scales`: auto beside leiden, on the real networks that have known groups."""

import json
from statistics import fmean, geometric_mean

from duels import header, kith, row
from harness import Graph, Harness
from real_networks import halves

AUTO, LEIDEN = kith("auto --levels"), kith("leiden")


def best_offered(harness: Harness, graph: Graph) -> float:
    """The highest AMI among the scales that auto offers."""
    table = harness.scratch / "levels.tsv"
    harness.run(AUTO, graph, table)
    with table.open() as lines:
        levels = [name for name in next(lines).split() if name.startswith("level_")]
    command = [harness.kith, "score", str(graph.file("edges")), str(table), "--json"]
    command += ["--truth", str(graph.file("truth")), "--communities-column"]
    ended = (harness.execute([*command, level]) for level in levels)
    return max(float(json.loads(output[0])["ami"]) for output in ended if output)


def scales(harness: Harness) -> None:
    """auto's chosen and best offered scale beside leiden, on real networks with known groups"""
    for half, sources in halves(harness).items():
        print(f"\n### The {half} half")
        header("network", "leiden's AMI", "auto's", "the best offered", "time against leiden")
        rows = []
        for graph in map(harness.real, sources):
            if graph.file("truth").exists():
                race = harness.race(graph, [LEIDEN, AUTO])
                scores = [race[LEIDEN].scores["ami"], race[AUTO].scores["ami"]]
                scores += [best_offered(harness, graph)]
                rows.append((*scores, race[AUTO].seconds / race[LEIDEN].seconds))
                row(graph.name, *(f"{score:.3f}" for score in scores), f"{rows[-1][-1]:.1f}")
        *columns, times = zip(*rows, strict=True)
        row("mean", *(f"{fmean(column):.3f}" for column in columns), f"{geometric_mean(times):.1f}")
