"""Time and memory on graphs that are converted once, and then mapped."""

import json
import shlex
import shutil
import sys
import time
from pathlib import Path

from duels import header, lfr, row
from harness import Harness


def timed(harness: Harness, command: list[str]) -> tuple[float, float]:
    """Seconds, and the peak in GB. That counts the pages of a mapped file too."""
    start = time.perf_counter()
    _, megabytes = harness.execute(command) or ("", 0.0)
    return time.perf_counter() - start, megabytes / 1000


def convert_and_run(harness: Harness, source: list[str], memory: str, methods: list[str]) -> None:
    """`source` is a command that writes the edges."""
    mapped: Path = harness.scratch / "vast.kith"
    summary = harness.scratch / "summary.json"
    table = harness.scratch / "vast.tsv"
    convert = [harness.kith, "convert", "-", "-o", str(mapped), "--memory", memory]
    header("step", "whole command", "the method alone", "peak", "communities", "modularity")
    try:
        pipe = f"set -o pipefail; {shlex.join(source)} | {shlex.join(convert)}"
        seconds, peak = timed(harness, ["bash", "-c", pipe])
        row(f"convert --memory {memory}", f"{seconds:.1f} s", "", f"{peak:.2f} GB", "", "")
        for method in methods:
            detect = [harness.kith, "detect", str(mapped), "-a", method, "--threads", "2"]
            seconds, peak = timed(harness, [*detect, "-o", str(table), "--summary", str(summary)])
            facts = json.loads(summary.read_text())
            costs = (f"{seconds:.1f} s", f"{facts['seconds_detect']:.1f} s", f"{peak:.2f} GB")
            row(method, *costs, f"{facts['communities']:,}", f"{facts['modularity']:.4f}")
        print(f"\n{facts['edges']:,} edges, in a file of {mapped.stat().st_size / 1e9:.2f} GB.")
    finally:
        mapped.unlink(missing_ok=True)
        table.unlink(missing_ok=True)


def mapped(harness: Harness) -> None:
    """convert, lpa, leiden and auto on LFR graphs of 10 and 100 million edges (needs 8 GB)"""
    for nodes in (1_000_000, 10_000_000):
        source = ["cat", str(lfr(harness, nodes).file("edges"))]
        convert_and_run(harness, source, "1G", ["lpa", "leiden", "auto"])


def billion(harness: Harness) -> None:
    """convert, lpa and leiden on a billion edges (needs 16 GB, and 30 GB of disk)"""
    if (free := shutil.disk_usage(harness.scratch).free) < 30e9:
        sys.exit(f"{harness.scratch} has {free / 1e9:.0f} GB free, and this needs 30")
    source = [str(harness.build / "bench" / "kith_planted_stream"), "50000000"]
    convert_and_run(harness, source, "4G", ["lpa", "leiden"])
