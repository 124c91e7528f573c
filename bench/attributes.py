"""The suite `tags`: auto with and without tags, on real networks and on large synthetic ones."""

import json
from pathlib import Path
from statistics import fmean

from duels import header, row
from harness import Harness
from real_networks import networks_in

SEEDS = range(5)


def detected(harness: Harness, edges: Path, *flags: object) -> dict[str, float]:
    command = [harness.kith, "detect", str(edges), "-a", "auto", "--threads", "2", "--summary", "-"]
    ended = harness.execute([*command, "-o", str(harness.scratch / "found.tsv"), *map(str, flags)])
    return json.loads(ended[0]) | {"megabytes": ended[1]} if ended else {}


def real_row(harness: Harness, folder: Path) -> None:
    edges, truth, held = (next(folder.glob(f"{x}.*")) for x in ("edges", "truth", "tags"))
    runs: list[list[dict[str, float]]] = []
    for flags in [], ["--tags", held], ["--tags", held, "-k"]:
        given = [*flags, runs[0][0]["truth_communities"]] if "-k" in flags else flags
        runs.append(
            [detected(harness, edges, "--truth", truth, "--seed", s, *given) for s in SEEDS]
        )
    scores = [f"{fmean(run[key] for run in made):.3f}" for key in ("ami", "f1") for made in runs]
    row(folder.name, *scores, f"{fmean(run['seconds_detect'] for run in runs[1]):.2f} s")


def tags(harness: Harness) -> None:
    """auto with and without tags, on those of your networks that have tags and known groups"""
    header("network", "AMI", "with tags", "and k", "F1", "with tags", "and k", "time with tags")
    for folder in (network for path in harness.own_graphs for network in networks_in(path)):
        if any(folder.glob("tags.*")) and any(folder.glob("truth.*")):
            real_row(harness, folder)
    header("synthetic nodes", "edges", "tags", "time", "memory", "AMI")
    for users in 100_000, 1_000_000:
        recipe = f"tagged --users {users} --groups {users // 1000} --overlap 0 --mixing 0.5"
        graph = harness.generated("tagged", f"{recipe} --noise-tags {users // 10} --noise 20")
        flags = "--tags", graph.file("tags"), "--truth", graph.file("truth")
        run = detected(harness, graph.file("edges"), *flags)
        cost = f"{run['seconds_detect']:.1f} s", f"{run['megabytes']:.0f} MB"
        row(f"{users:,}", f"{run['edges']:,}", f"{run['tags']:,}", *cost, f"{run['ami']:.3f}")
