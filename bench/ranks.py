"""Runs kith-mpi at 1, 2 and 4 ranks, beside kith."""

import filecmp
import json
from typing import Any

from duels import header, kith, row
from harness import Graph, Harness


def job(harness: Harness, graph: Graph, method: str, ranks: int) -> dict[str, Any]:
    """The summary of a run with one thread a rank."""
    summary = harness.scratch / "summary.json"
    command = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", str(ranks)]
    command += [f"{harness.kith}-mpi", "detect", str(graph.file("edges")), "-a", method]
    command += ["--threads", "1", "-o", str(harness.scratch / "split.tsv")]
    harness.execute([*command, "--summary", str(summary)])
    facts: dict[str, Any] = json.loads(summary.read_text())
    return facts


def beside_one_machine(harness: Harness, graphs: list[Graph]) -> None:
    header("graph", "method", "kith", "2 ranks against it: reading", "method", "peak at 1 rank",
           "at 4", "received at 4", "steps", "Q", "same table")  # fmt: skip
    output = harness.scratch / "alone.tsv"
    for graph in graphs:
        for method in ("lpa", "leiden"):
            alone = harness.run(kith(method), graph, output)
            runs, same = [], True
            for ranks in (2, 1, 4):
                runs.append(job(harness, graph, method, ranks))
                same &= filecmp.cmp(output, harness.scratch / "split.tsv", shallow=False)
            two, one, four = runs
            sizes = one["peak_bytes"], four["peak_bytes"], four["received_bytes"]
            row(graph.name, method,
                f"{alone.seconds_read:.1f} + {alone.seconds:.1f} s, {alone.megabytes:.0f} MB",
                f"{two['seconds_read'] / alone.seconds_read:.1f}",
                f"{two['seconds_detect'] / alone.seconds:.1f}",
                *(f"{size / 1e6:.0f} MB" for size in sizes), four["collective_steps"],
                f"{four['modularity']:.3f}", "yes" if same else "NO")  # fmt: skip
