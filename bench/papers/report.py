"""Repeats the papers' experiments, and writes docs/papers.md and its plots."""

import argparse
import os
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import block_model
import core_tags
import node_similarity
import stable_propagation
import thesis
from layout import blocks, paragraph
from plots import DOCS
from records import Records
from verdicts import MARGIN, Verdicts

PAPERS = {
    "stable-propagation": stable_propagation,
    "node-similarity": node_similarity,
    "block-model": block_model,
    "core-tags": core_tags,
    "thesis": thesis,
}

SUMMARY = """FGSB's speed holds, and so do its scores and most figures on multi-layer similarity,
    once one dolphin is counted in the other group. stable-lpa varies less than plain label
    propagation, as claimed, but lpa-entropy hardly does. Tag Cut as printed does not find the
    groups in our synthetic networks, and the thesis's methods do not improve on the ones that they
    extend."""


def try_commands(rows: list[list[str]], build: Path) -> None:
    """Fails if the page offers a command of kith's that does not work."""
    path = {"PATH": f"{build}{os.pathsep}{os.environ['PATH']}"}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "data").symlink_to(DOCS.parent / "data")
        for command in dict.fromkeys(row[-1].strip("`") for row in rows):
            if command.startswith("kith") and "FOLDER" not in command:
                subprocess.run(
                    command,
                    shell=True,
                    cwd=folder,
                    env=os.environ | path,
                    check=True,
                    capture_output=True,
                )


def papers_page(sections: list[str], outcomes: Counter[str]) -> str:
    return blocks(
        "# The papers' experiments",
        "<!-- Written by bench/papers/report.py: change that, not this page. -->",
        paragraph(
            f"""kith implements five papers, and this page repeats their experiments. Of the
            {outcomes.total()} claims that it tests, {outcomes["holds"]} hold, {outcomes["depends"]}
            hold only under a choice that the paper leaves open, and {outcomes["fails"]} fail on at
            least one network."""
        ),
        paragraph(SUMMARY),
        paragraph(
            f"""Each row sets a figure from the paper beside kith's. The claim holds if kith's score
            is at most {MARGIN} lower, or {100 * MARGIN:g} lower for a percentage. A count must be
            equal. Where a choice matters, the row first gives the figures for kith's usual one,
            and then names each other choice with its figures. [Methods](methods.md) says where
            kith departs from each paper, and [Measures](measures.md) defines the scores."""
        ),
        paragraph(
            """`./dev reproduce FOLDER` runs everything and rewrites this page, in a few minutes.
            The folder is optional. It is searched for three networks that kith does not bundle:
            McCarty's `sn-coauthors.gml`, KONECT's `out.arenas-email` and SNAP's `wiki-Vote.txt`. A
            command of `kith` repeats its row's run on the first network, for one seed unless it
            gives `--runs`. A command of `./dev` prints the paper's whole table."""
        ),
        *sections,
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev reproduce", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="has networks that are not bundled")
    parser.add_argument("--only", choices=PAPERS, help="print this paper's section, and no page")
    parser.add_argument("--build", type=Path, default=Path("build/release"), help="build folder")
    options = parser.parse_args()
    if options.folder and not options.folder.is_dir():
        parser.error(f"there is no folder {options.folder}")
    build = options.build.resolve()

    def section(name: str) -> tuple[str, Verdicts]:
        command = [build / "bench/papers/kith_papers", name, options.folder or ""]
        run = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8")
        verdicts = Verdicts(command=f"./dev reproduce --only {name}")
        text = PAPERS[name].section(Records.parse(run.stdout), verdicts)
        try_commands(verdicts.rows, build)
        return blocks(f"## {PAPERS[name].TITLE}", text), verdicts

    if options.only:
        print(section(options.only)[0])
        return
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        texts, judged = zip(*pool.map(section, PAPERS), strict=True)
    outcomes = Counter(outcome for verdicts in judged for outcome in verdicts.outcomes)
    (DOCS / "papers.md").write_text(papers_page(list(texts), outcomes) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
