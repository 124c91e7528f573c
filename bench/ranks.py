"""Runs kith-mpi at 1, 2 and 4 ranks beside kith, and over links of a known speed."""

import filecmp
import json
import shutil
from typing import Any

from duels import header, kith, row
from harness import Graph, Harness
from hosts import Hosts, hosts


def job(harness: Harness, method: str, ranks: int) -> dict[str, Any]:
    """The summary of a run with one thread a rank."""
    summary = harness.scratch / "summary.json"
    command = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", str(ranks)]
    command += [f"{harness.kith}-mpi", "detect", str(harness.scratch / "ranks.kith"), "-a", method]
    command += ["--threads", "1", "-o", str(harness.scratch / "split.tsv")]
    harness.execute([*command, "--summary", str(summary)])
    facts: dict[str, Any] = json.loads(summary.read_text())
    return facts


def beside_one_machine(harness: Harness, graphs: list[Graph]) -> None:
    header("graph", "method", "kith", "2 ranks against it: opening", "method", "peak at 1 rank",
           "at 4", "received at 4", "steps", "Q", "same table")  # fmt: skip
    output = harness.scratch / "alone.tsv"
    for graph in graphs:
        mapped = str(harness.scratch / "ranks.kith")
        harness.execute([harness.kith, "convert", str(graph.file("edges")), "-o", mapped])
        for method in ("lpa", "leiden"):
            alone = harness.run(kith(method), graph, output)
            runs, same = [], True
            for ranks in (2, 1, 4):
                runs.append(job(harness, method, ranks))
                same &= filecmp.cmp(output, harness.scratch / "split.tsv", shallow=False)
            two, one, four = runs
            sizes = one["peak_bytes"], four["peak_bytes"], four["received_bytes"]
            row(graph.name, method,
                f"{alone.seconds_read:.1f} + {alone.seconds:.1f} s, {alone.megabytes:.0f} MB",
                f"{two['seconds_read'] / alone.seconds_read:.1f}",
                f"{two['seconds_detect'] / alone.seconds:.1f}",
                *(f"{size / 1e6:.0f} MB" for size in sizes), four["collective_steps"],
                f"{four['modularity']:.3f}", "yes" if same else "NO")  # fmt: skip


def job_on(harness: Harness, network: Hosts, method: str) -> dict[str, Any]:
    """The summary of the quickest run, and the bytes that reached the busiest host."""
    words = [f"{harness.kith}-mpi", "detect", "g", "-a", method, "--threads", "1"]
    before = [network.bytes_received(host) for host in network.numbers]
    runs = []
    for _ in range(harness.rounds):
        harness.execute(network.command([*words, "-o", "out", "--summary", "facts"]))
        runs.append(json.loads((network.folder(1) / "facts").read_text()))
    after = [network.bytes_received(host) for host in network.numbers]
    facts: dict[str, Any] = min(runs, key=lambda run: run["seconds_read"] + run["seconds_detect"])
    most = max(now - then for now, then in zip(after, before, strict=True))
    return facts | {"wire_bytes": most / harness.rounds}


def over_slow_links(harness: Harness, graphs: list[Graph]) -> None:
    header("graph", "method", "reading + method, unlimited", "at 1 Gbit/s", "received",
           "on the wire", "steps", "added time", "bytes over the rate")  # fmt: skip
    for graph in graphs:
        with hosts(2) as network:
            for host in network.numbers:
                shutil.copy(graph.file("edges"), network.folder(host) / "g")
            free = {method: job_on(harness, network, method) for method in ("lpa", "leiden")}
            network.slow_to("1gbit")
            for method, fast in free.items():
                slow = job_on(harness, network, method)
                added = sum(slow[key] - fast[key] for key in ("seconds_read", "seconds_detect"))
                times = "{seconds_read:.1f} + {seconds_detect:.1f} s".format_map
                row(graph.name, method, times(fast), times(slow),
                    *(f"{slow[key] / 1e6:.0f} MB" for key in ("received_bytes", "wire_bytes")),
                    slow["collective_steps"], f"{added:.2f} s",
                    f"{slow['received_bytes'] / 125e6:.2f} s")  # fmt: skip
