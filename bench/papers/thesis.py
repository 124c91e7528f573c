"""The section on Zhu (2018), whose tables 5.5 and 5.6 plan experiments but give no results."""

from itertools import takewhile

from layout import blocks, paragraph, table
from plots import Panel, plot
from records import Records
from verdicts import MARGIN

TITLE = "Influence-based label propagation"

GOOD_NMI = 0.9


def panels(runs: Records, x: str, y_label: str) -> list[Panel]:
    result = []
    for number in runs.distinct("setting"):
        one = runs.where(setting=number)
        title = (
            f"{number}: n {one.text('nodes')}, degree {one.text('degree')}, "
            f"sizes {one.text('min_size')}–{one.text('max_size')}"
        )
        title += "" if x == "mu" else f", mu {one.text('mu')}"
        curves = {m: one.where(method=m).curve(x, "nmi") for m in one.distinct("method")}
        result.append(Panel(title, x, y_label, curves, top=1))
    return result


def reach(runs: Records, x: str) -> str:
    """For each method and setting, the last x before the NMI first falls below GOOD_NMI."""
    settings = runs.distinct("setting")
    rows = []
    for method in runs.distinct("method"):
        row = [method]
        for number in settings:
            curve = runs.where(setting=number, method=method).curve(x, "nmi")
            good = list(takewhile(lambda point: point[1] >= GOOD_NMI, curve.items()))
            row.append(f"{good[-1][0]:g}" if good else "none")
        rows.append(row)
    header = f"Up to what {x} the score is {GOOD_NMI} or more"
    return table([header, *(f"setting {number}" for number in settings)], rows)


def contest(runs: Records, x: str, method: str, baseline: str) -> str:
    gains = []
    for number in runs.distinct("setting"):
        ours = runs.where(setting=number, method=method).curve(x, "nmi")
        theirs = runs.where(setting=number, method=baseline).curve(x, "nmi")
        gains += [ours[at] - theirs[at] for at in ours]
    return paragraph(
        f"""Of the {len(gains)} points, `{method}` is more than {MARGIN} above `{baseline}`,
        which it sets out to improve, at {sum(gain > MARGIN for gain in gains)}, and more than
        {MARGIN} below it at {sum(gain < -MARGIN for gain in gains)}."""
    )


def chance_warning(mixing: Records) -> str:
    runs = mixing.where(mu=0.9, method="lpa")
    return paragraph(
        f"""NMI is not corrected for chance, and rewards many small communities. At mu 0.9, `lpa`
        finds {runs.mean("communities"):.0f} communities on average where {runs.mean("groups"):.0f}
        are planted, and its adjusted Rand index, which is 0 for chance, is
        {runs.mean("adjusted_rand"):.3f}."""
    )


def section(records: Records) -> str:
    mixing = records.where(kind="thesis_mixing")
    overlap = records.where(kind="thesis_overlap")
    graphs = len(mixing.where(setting=1, mu=0.1, method="cdabslp"))
    return blocks(
        paragraph(
            f"""Zhu (2018), *An Algorithm for Large-scale Social Network Community Detection*,
            thesis,
            Beijing Institute of Technology. It sets out ten synthetic LFR settings, but its results
            section is empty, so there is nothing to hit or miss. The largest degree is 50, and each
            point is the mean of {graphs} graphs. Methods have their default options unless the
            legend says otherwise."""
        ),
        "### Partitions (table 5.5)",
        plot("mixing", "NMI against mu in settings 1 to 6", panels(mixing, "mu", "NMI"), columns=3),
        reach(mixing, "mu"),
        contest(mixing, "mu", "cdabslp", "lpa-classic"),
        chance_warning(mixing),
        "### Overlapping communities (table 5.6)",
        paragraph(
            """In each graph, 100 nodes overlap. The run as printed has alpha 1, and is told the
            true
            number of memberships. `lpa` finds no overlaps, and so shows what ignoring them
            scores."""
        ),
        plot(
            "overlap",
            "Overlapping NMI against memberships in settings 7 to 10",
            panels(overlap, "memberships", "overlapping NMI"),
            columns=2,
        ),
        reach(overlap, "memberships"),
        contest(overlap, "memberships", "ocdabslp", "copra"),
    )
