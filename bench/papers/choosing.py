"""The tables of docs/choosing.md."""

from layout import blocks, table
from records import Records
from verdicts import MARGIN

BEGIN = "<!-- begin: written by bench/papers/report.py -->"
END = "<!-- end: written by bench/papers/report.py -->"

LEAST_BOLD = 0.3

BUNDLED = ["karate", "dolphins", "football", "polbooks", "polblogs", "adjnoun"]
SYNTHETIC = ["clear", "noisy", "overlap", "bipartite", "core", "cliques", "tagged", "random"]


def column(runs: Records, methods: list[str]) -> list[str]:
    """One network's cells. Where there is nothing to find, modularity stands in for NMI."""
    structured = runs.mean("groups") > 1
    best = max(runs.where(method=method).mean("nmi") for method in runs.distinct("method"))
    cells = []
    for method in methods:
        own = runs.where(method=method)
        if not own:
            cells.append("–")
            continue
        score = own.mean("nmi" if structured else "modularity")
        cell = f"{score:z.2f} ({own.mean('communities'):.0f})"
        cells.append(f"**{cell}**" if own.mean("nmi") >= max(best - MARGIN, LEAST_BOLD) else cell)
    return cells


def scores(runs: Records, title: str, networks: list[str]) -> str:
    methods = [
        method
        for method in runs.distinct("method")
        if any(runs.where(method=method, network=name) for name in networks)
    ]
    header = [f"{name} ({runs.where(network=name).text('groups')})" for name in networks]
    columns = [column(runs.where(network=name), methods) for name in networks]
    return table([title, *header], zip((f"`{m}`" for m in methods), *columns, strict=True))


def with_new_tables(page: str, records: Records) -> str:
    runs = records.where(kind="choice")
    before, rest = page.split(BEGIN)
    _, after = rest.split(END)
    tables = blocks(scores(runs, "Bundled", BUNDLED), scores(runs, "Synthetic", SYNTHETIC))
    return before + blocks(BEGIN, tables, END) + after
