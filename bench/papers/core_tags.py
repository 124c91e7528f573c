"""The section on Ma, Xie, He and Lin (2017), with the figures of its tables 1 and 2."""

from collections.abc import Callable

from layout import blocks, paragraph, table
from plots import Panel, plot
from records import Records
from verdicts import Verdicts

TITLE = "Core tags"

THETA = 0.6
LOW_THETA = 0.1
ALPHA = 0.5
GAMMA = 0.8
RULES = {"printed": "as printed", "default": "default"}
CRAWLS = {85: (950, 237), 598: (6463, 2034), 1265: (11695, 4493)}  # users: follows, tags
COMMUNITIES = {  # table 2, at theta = 0, 0.1, ... 1
    85: [1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 6],
    598: [1, 1, 2, 3, 4, 4, 5, 7, 10, 11, 14],
    1265: [1, 2, 2, 3, 5, 7, 13, 15, 17, 20, 24],
}


def networks(records: Records) -> str:
    rows = []
    for users, (follows, tags) in CRAWLS.items():
        net = records.where(kind="tag_network", users=users)
        runs = records.where(kind="tag_sweep", sweep="theta", users=users, theta=THETA)
        rows.append(
            [
                f"{users} users",
                f"{follows} / {net.text('follows')}",
                f"{tags} / {net.text('tags')}",
                net.text("groups"),
                *(f"{runs.where(rule=rule).mean('f1'):.2f}" for rule in RULES),
            ]
        )
    header = ["Table 1", "follows", "tags", "planted groups"]
    return table([*header, *(f"F1, {name}" for name in RULES.values())], rows)


def theta_table(sweeps: Records) -> str:
    rows = []
    for users, paper in COMMUNITIES.items():
        runs = sweeps.where(sweep="theta", users=users)
        rows.append([f"**{users} users**: the paper", *map(str, paper)])
        curves = {
            name: runs.where(rule=r).curve("theta", "communities") for r, name in RULES.items()
        }
        curves["tags gained, all users"] = runs.curve("theta", "gained")
        for name, curve in curves.items():
            values = [curve.get(step / 10) for step in range(len(paper))]
            rows.append([name, *("–" if value is None else f"{value:g}" for value in values)])
    return table(["Table 2, communities at theta", *(f"{step / 10:g}" for step in range(11))], rows)


def sweep_panels(sweeps: Records, x: str, y: str) -> list[Panel]:
    return [
        Panel(
            f"{users} users",
            x,
            y,
            {
                f"{name}, theta {theta}": sweeps.where(
                    sweep=x, users=users, rule=rule, theta=theta
                ).curve(x, y)
                for rule, name in RULES.items()
                for theta in (THETA, LOW_THETA)
            },
        )
        for users in CRAWLS
    ]


def judge_claims(records: Records, verdicts: Verdicts) -> None:
    def claim(statement: str, sweep: str, test: Callable[[Records, float], bool]) -> None:
        cases = {}
        for users in CRAWLS:
            runs = records.where(kind="tag_sweep", rule="printed", sweep=sweep, users=users)
            groups = records.where(kind="tag_network", users=users).mean("groups")
            cases[f"{users} users"] = test(runs, groups)
        verdicts.claim(statement, cases)

    def rises(runs: Records, _groups: float) -> bool:
        counts = list(runs.curve("theta", "communities").values())
        return counts == sorted(counts) and counts[0] < counts[-1]

    def alpha_is_best(runs: Records, _groups: float) -> bool:
        cohesion = runs.where(theta=THETA).curve("alpha", "cohesion")
        coupling = runs.where(theta=THETA).curve("alpha", "coupling")
        best = (max(cohesion.values()), min(coupling.values()))
        return len(set(cohesion.values())) > 1 and (cohesion[ALPHA], coupling[ALPHA]) == best

    claim("A higher theta gives more communities", "theta", rises)
    claim(
        f"Theta {THETA} and gamma {GAMMA} give the right number of communities",
        "theta",
        lambda runs, groups: runs.where(theta=THETA).mean("communities") == groups,
    )
    claim(
        f"Alpha matters, and {ALPHA} gives the best cohesion and coupling", "alpha", alpha_is_best
    )
    claim(
        "Gamma changes the number of communities",
        "gamma",
        lambda runs, _: len(runs.where(theta=THETA).distinct("communities")) > 1,
    )


def section(records: Records, verdicts: Verdicts) -> str:
    judge_claims(records, verdicts)
    sweeps = records.where(kind="tag_sweep")
    return blocks(
        paragraph(
            f"""Ma, Xie, He and Lin (2017),
            [doi:10.3969/j.issn.0372-2112.2017.04.001](https://doi.org/10.3969/j.issn.0372-2112.2017.04.001).
            Its three Sina Weibo crawls are not bundled. In their place stand synthetic networks
            with
            as many users, about as many follows, and as many planted groups as the paper settles
            on. They have far fewer tags, so only the paper's conclusions are judged, and none of
            its
            figures. `tag-cut` runs without k (QBTC), both as printed and with kith's default rule;
            the conclusions are judged on the rule as printed. Unless swept, theta is {THETA}, alpha
            {ALPHA} and gamma {GAMMA}. F1 is against the planted groups."""
        ),
        networks(records),
        "### Theta: how related a tag must be to be gained",
        theta_table(sweeps),
        paragraph(
            """At theta 0 users gain nearly every tag, which is slow, so it is run on the smallest
            network only."""
        ),
        "### Alpha: the inner relation's share",
        paragraph(
            f"""The paper's figure 2. Alpha can act only where tags are gained, so
            theta {LOW_THETA} is
            shown too. More cohesion and less coupling are better."""
        ),
        plot(
            "alpha",
            "Cohesion and coupling against alpha",
            sweep_panels(sweeps, "alpha", "cohesion") + sweep_panels(sweeps, "alpha", "coupling"),
            columns=3,
        ),
        "### Gamma: how alike groups must be to merge",
        paragraph("The paper's figure 3."),
        plot(
            "gamma",
            "The number of communities against gamma",
            sweep_panels(sweeps, "gamma", "communities"),
            columns=3,
        ),
        verdicts.summary(),
    )
