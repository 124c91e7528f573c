"""The section on Ma, Xie, He and Lin (2017), with the figures of its tables 1 and 2."""

from collections.abc import Callable
from itertools import pairwise

from layout import blocks, paragraph
from records import Records
from verdicts import Verdicts, listed

TITLE = "Core tags"

THETA = 0.6
ALPHA = 0.5
GROUPS = {"85 users": 3, "598 users": 5, "1265 users": 13}


def by_size(runs: Records, measure: Callable[[Records], float]) -> dict[str, float]:
    return {f"{users} users": measure(runs.where(users=users)) for users in runs.distinct("users")}


def judge_steps(steps: Records, verdicts: Verdicts) -> None:
    def best_k(runs: Records) -> float:
        curve = runs.curve("k", "quality")
        return min(curve, key=lambda k: curve[k])

    def late_change(runs: Records) -> float:
        qualities = runs.numbers("quality")
        return (max(qualities[-5:]) - min(qualities[-5:])) / (max(qualities) - min(qualities))

    def falling_steps(runs: Records) -> float:
        return sum(after < before for before, after in pairwise(runs.numbers("quality")))

    verdicts.counts("Figure 1, the k of the best quality", GROUPS, by_size(steps, best_k))
    late = by_size(steps, late_change)
    verdicts.claim(
        "Figure 4: quality levels off as k grows to 20",
        f"the last five steps span {listed(late.values(), '.0%')} of its range",
        {name: share < 0.1 for name, share in late.items()},
    )
    falls = by_size(steps, falling_steps)
    verdicts.claim(
        "Figure 5: quality improves until the right k",
        f"it improves in {listed(falls.values(), 'g')} of the steps",
        {name: falls[name] >= k - 1 for name, k in GROUPS.items()},
    )


def judge_sweeps(sweeps: Records, verdicts: Verdicts) -> None:
    def spread(sweep: str, key: str) -> dict[str, float]:
        return by_size(sweeps.where(sweep=sweep), lambda runs: len(runs.distinct(key)))

    def rise(runs: Records) -> float:
        counts = list(runs.curve("theta", "communities").values())
        return counts[-1] - counts[0]

    thetas = sweeps.where(sweep="theta")
    rises = by_size(thetas, rise)
    verdicts.claim(
        "Table 2: a higher theta gives more communities",
        f"{listed(rises.values(), 'g')} more",
        {name: more > 0 for name, more in rises.items()},
    )
    counts = by_size(thetas.where(theta=THETA), lambda runs: runs.mean("communities"))
    verdicts.counts(f"Table 2, communities at theta {THETA}", GROUPS, counts)
    for claim, sweep, key in [
        (f"Figure 2: alpha matters, and {ALPHA} is best", "alpha", "cohesion"),
        ("Figure 3: gamma changes the number of communities", "gamma", "communities"),
    ]:
        values = spread(sweep, key)
        verdicts.claim(
            claim,
            f"distinct values of {key}: {listed(values.values(), 'g')}",
            {name: count > 1 for name, count in values.items()},
        )


def section(records: Records) -> str:
    verdicts = Verdicts()
    sweeps = records.where(kind="tag_sweep")
    judge_steps(records.where(kind="tag_step"), verdicts)
    judge_sweeps(sweeps.where(rule="printed"), verdicts)
    verdicts.unjudged(
        "Figure 6: it beats two other methods", "kith lacks both, and one needs the users' posts"
    )

    def f1(rule: str) -> str:
        return listed(
            sweeps.where(sweep="theta", theta=THETA, rule=rule).means("users", "f1").values()
        )

    return blocks(
        paragraph(
            f"""Ma, Xie, He and Lin (2017),
            [doi:10.3969/j.issn.0372-2112.2017.04.001](https://doi.org/10.3969/j.issn.0372-2112.2017.04.001).
            The paper uses three crawls of Sina Weibo, which we do not have. Synthetic networks
            stand in for them, with as many users (85, 598 and 1,265), follows and groups, but far
            fewer tags. The table is for the rule as the paper prints it. On the three networks,
            that rule's F1 against the planted groups is {f1("printed")}. With kith's corrections,
            which are the default, it is {f1("default")}."""
        ),
        verdicts.table(),
    )
