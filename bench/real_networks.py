"""The suite `real`: each method at its defaults, on real networks, beside NetworKit."""

from collections.abc import Callable
from pathlib import Path
from statistics import fmean, geometric_mean

from debian_networks import GRAPH_TOOL, OTHERS
from duels import header, kith, row
from harness import Contender, Graph, Harness, Run

PLM, PLP = Contender("NetworKit", "PLM"), Contender("NetworKit", "PLP")
METHODS = [
    "leiden",
    "auto",
    "map-equation",
    "lpa",
    "stable-lpa",
    "cdabslp",
    "slpa",
    "copra",
    "ocdabslp",
]
METHODS += ["similarity", "link-communities", "fgsb", "tag-cut"]
HALVES = ["development", "held-out"]
TIMED_EDGES = range(100_000, 3_000_001)  # on fewer, a peer's time is mostly that of starting

Race = dict[Contender, Run]


def networks_in(path: Path) -> list[Path]:
    """Below a folder, each folder with an edges.* and each *.edges is a network."""
    if path.is_file():
        return [path]
    return sorted({found.parent for found in path.rglob("edges.*")} | set(path.rglob("*.edges")))


def halves(harness: Harness) -> dict[str, list[str | Path]]:
    """Debian's networks, and those of each path, go to the two halves in turn, by name.

    A half that was not asked for is left out.
    """
    lists: list[list[str | Path]] = [[*GRAPH_TOOL, *OTHERS]]
    lists += [[*networks_in(path)] for path in harness.own_graphs]
    return {
        half: [source for sources in lists for source in sources[first::2]]
        for first, half in enumerate(HALVES)
        if harness.half in (None, half)
    }


def peer_of(who: Contender) -> Contender:
    return PLP if who.method == "lpa" else PLM


def agreement(run: Run) -> tuple[str, float] | None:
    """With the known groups: overlapping NMI if those overlap, and else AMI."""
    if "ami" not in run.scores:
        return None
    if run.scores.get("truth_overlaps"):
        return "overlapping NMI", run.scores["overlapping_nmi"]
    return "AMI", run.scores["ami"]


def show(graph: Graph, race: Race) -> None:
    for who, run in race.items():
        more = "" if run.finished else "> "
        truth = agreement(run)
        row(
            graph.name,
            who if who.library != "kith" else who.method,
            f"{more}{run.seconds:.3g} s",
            f"{more}{run.seconds / race[peer_of(who)].seconds:.2f} × {peer_of(who).method}"
            if who.library == "kith"
            else "",
            f"{run.megabytes:.0f} MB" if run.finished else "",
            f"{run.scores['modularity']:.3f}" if run.finished else "",
            f"{truth[0]} {truth[1]:.3f}" if truth else "",
            f"{run.description_length:.0f}" if run.description_length else "",
        )


def mean_of(values: list[float], mean: Callable[[list[float]], float], digits: int) -> str:
    return f"{mean(values):.{digits}f} ({len(values)})" if values else ""


def summarise(races: list[Race]) -> None:
    """Each mean is followed by its number of networks."""
    header("method", "time over the peer's, 0.1 to 3 million edges", "modularity", "known groups")
    for who in dict.fromkeys(who for race in races for who in race):
        ran = [race for race in races if who in race]
        timed = [race for race in ran if int(race[PLM].scores.get("edges", 0)) in TIMED_EDGES]
        ratios = [race[who].seconds / race[peer_of(who)].seconds for race in timed]
        ended = [race[who] for race in ran if race[who].finished]
        more = "" if all(race[who].finished for race in timed) else "> "
        row(
            who if who.library != "kith" else who.method,
            more + mean_of(ratios, geometric_mean, 2) if who.library == "kith" else "",
            mean_of([run.scores["modularity"] for run in ended], fmean, 3),
            mean_of([truth[1] for truth in map(agreement, ended) if truth], fmean, 3),
        )


def real(harness: Harness) -> None:
    """each method at its defaults beside NetworKit, on Debian's real networks and on yours"""
    for half, sources in halves(harness).items():
        print(f"\n### The {half} half")
        header("network", "method", "time", "against the peer", "memory", "modularity",
               "known groups", "description length")  # fmt: skip
        races = []
        for graph in map(harness.real, sources):
            methods = harness.methods or METHODS
            ours = [kith(m) for m in methods if "tag-cut" not in m or graph.file("tags").exists()]
            peers = dict.fromkeys([PLM, *map(peer_of, ours)])
            races.append(harness.race(graph, [*peers, *ours], repeat_below=2))
            show(graph, races[-1])
        summarise(races)
