"""Runs kith_papers, and writes docs/papers.md, its plots, and the tables of docs/choosing.md."""

import argparse
import subprocess
from pathlib import Path

import block_model
import choosing
import core_tags
import node_similarity
import stable_propagation
import thesis
from layout import blocks, paragraph, table
from plots import DOCS
from records import Records
from verdicts import MARGIN, Verdicts

PAPERS = [
    (stable_propagation.TITLE, stable_propagation.section),
    (node_similarity.TITLE, node_similarity.section),
    (block_model.TITLE, block_model.section),
    (core_tags.TITLE, core_tags.section),
]


def link(title: str) -> str:
    return f"[{title}](#{title.lower().replace(' ', '-')})"


def tally_row(title: str, verdicts: Verdicts) -> list[str]:
    counts = [verdicts.same, verdicts.better, len(verdicts.misses)]
    held = f"{verdicts.claims_held()} of {len(verdicts.claims)}"
    return [link(title), *(str(count) if any(counts) else "–" for count in counts), held]


def papers_page(records: Records) -> str:
    sections = []
    tally = []
    for title, section in PAPERS:
        verdicts = Verdicts()
        sections += [f"## {title}", section(records, verdicts)]
        tally.append(tally_row(title, verdicts))
    tally.append([link(thesis.TITLE), "–", "–", "–", "–"])
    return blocks(
        "# The papers' experiments",
        "<!-- Written by bench/papers/report.py: change that, not this page. -->",
        paragraph(
            """kith's methods, run on the experiments of the five papers that they come from.
            `./dev reproduce` rewrites this page in a few minutes, from the bundled networks and
            kith's generators. Seeds are fixed, so only the ratios of CPU time vary between runs.
            [Methods](methods.md) says where kith departs from each paper."""
        ),
        paragraph(
            f"""A cell reads *the paper's figure / ours*. A score is marked **miss** if ours is more
            than {MARGIN} lower ({100 * MARGIN:g} for a percentage), and *better* if it is more than
            that higher. A count is a miss if it differs, unless it counts errors and ours is lower.
            A conclusion holds only if it does so on every network tried."""
        ),
        table(["Paper", "figures matched", "better", "missed", "conclusions that hold"], tally),
        *sections,
        f"## {thesis.TITLE}",
        thesis.section(records),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path to kith_papers")
    program = parser.parse_args().program.resolve()
    run = subprocess.run([program], check=True, stdout=subprocess.PIPE, encoding="utf-8")
    records = Records.parse(run.stdout)
    (DOCS / "papers.md").write_text(papers_page(records) + "\n", encoding="utf-8")
    guide = DOCS / "choosing.md"
    guide.write_text(choosing.with_new_tables(guide.read_text("utf-8"), records), "utf-8")


if __name__ == "__main__":
    main()
