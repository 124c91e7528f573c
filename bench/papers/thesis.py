"""The section on Zhu (2018), whose tables 5.5 and 5.6 plan experiments but give no results."""

from layout import blocks, paragraph
from plots import Panel, plot
from records import Records
from verdicts import MARGIN, Verdicts, listed

TITLE = "Influence-based label propagation"


def panels(runs: Records, x: str, y_label: str) -> list[Panel]:
    result = []
    for number in runs.distinct("setting"):
        one = runs.where(setting=number)
        title = (
            f"{number}: n {one.text('nodes')}, degree {one.text('degree')}, "
            f"sizes {one.text('min_size')}–{one.text('max_size')}"
        )
        title += "" if x == "mu" else f", mu {one.text('mu')}"
        curves = {m: one.where(method=m).curve(x, "score") for m in one.distinct("method")}
        result.append(Panel(title, x, y_label, curves, top=1))
    return result


def contest(runs: Records, x: str, method: str, baseline: str, verdicts: Verdicts) -> None:
    gains = []
    for number in runs.distinct("setting"):
        ours = runs.where(setting=number, method=method).curve(x, "score")
        theirs = runs.where(setting=number, method=baseline).curve(x, "score")
        gains += [ours[at] - theirs[at] for at in ours]
    above, below = sum(gain > MARGIN for gain in gains), sum(gain < -MARGIN for gain in gains)
    verdicts.claim(
        f"`{method}` improves on `{baseline}`",
        f"of {len(gains)} points, {above} are over {MARGIN} higher and {below} lower",
        {"": above > below},
    )


def section(records: Records, verdicts: Verdicts) -> str:
    mixing = records.where(kind="thesis_mixing")
    overlap = records.where(kind="thesis_overlap")
    contest(mixing, "mu", "cdabslp, guard off", "lpa-classic", verdicts)
    for baseline in "copra", "lfm", "clique-percolation, size 4":
        contest(overlap, "memberships", "ocdabslp", baseline, verdicts)
    real = records.where(kind="thesis_real").means("network", "modularity")
    email = real.pop("email", None)
    verdicts.command = "kith detect data/karate.gml -a cdabslp --guard off"
    verdicts.unjudged(
        f"Modularity of `cdabslp, guard off` on {', '.join(real)}",
        listed(real.values()),
        "no figure",
    )
    verdicts.command = "kith detect FOLDER/out.arenas-email -a cdabslp --guard off"
    if email is None:
        verdicts.unjudged("The same on Email (URV)", "the network is not bundled")
    else:
        verdicts.unjudged("The same on Email (URV)", f"{email:.2f}", "no figure")
    return blocks(
        paragraph(
            """Zhu (2018), *An Algorithm for Large-scale Social Network Community Detection*,
            thesis, Beijing Institute of Technology. The thesis describes experiments on five
            networks and in ten settings of the synthetic LFR benchmark, but its section of results
            is empty. So we run those experiments, and test what it says of its methods."""
        ),
        paragraph(
            """Each point in the plots is the mean of three graphs. In settings 7 to 10, 100 nodes
            belong to several communities. "As printed" means the thesis's rule without kith's
            corrections, and that run is told how many communities each such node has."""
        ),
        verdicts.table(),
        plot("mixing", "AMI against mu in settings 1 to 6", panels(mixing, "mu", "AMI"), columns=3),
        plot(
            "overlap",
            "Overlapping NMI against memberships in settings 7 to 10",
            panels(overlap, "memberships", "overlapping NMI"),
            columns=2,
        ),
    )
