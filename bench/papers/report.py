"""Runs kith_papers, and writes docs/papers.md and its plots."""

import argparse
import subprocess
from pathlib import Path

import block_model
import core_tags
import node_similarity
import stable_propagation
import thesis
from layout import blocks, paragraph
from plots import DOCS
from records import Records
from verdicts import MARGIN


def papers_page(records: Records) -> str:
    papers = [stable_propagation, node_similarity, block_model, core_tags, thesis]
    return blocks(
        "# The papers' experiments",
        "<!-- Written by bench/papers/report.py: change that, not this page. -->",
        paragraph(
            f"""kith implements five papers, and this page repeats their experiments. Each row sets
            a figure from the paper beside kith's. The paper's claim holds if kith's score is at
            most {MARGIN} lower, or {100 * MARGIN:g} lower for a percentage. A count must be equal.
            [Methods](methods.md) says where kith departs from each paper, and
            [Measures](measures.md) defines the scores."""
        ),
        paragraph(
            """`./dev reproduce` runs the experiments and rewrites this page, in a few minutes. It
            needs only the bundled networks and kith's generators."""
        ),
        *(blocks(f"## {paper.TITLE}", paper.section(records)) for paper in papers),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path to kith_papers")
    program = parser.parse_args().program.resolve()
    run = subprocess.run([program], check=True, stdout=subprocess.PIPE, encoding="utf-8")
    page = papers_page(Records.parse(run.stdout))
    (DOCS / "papers.md").write_text(page + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
