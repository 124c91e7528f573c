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


def judge(
    verdicts: Verdicts,
    statement: str,
    runs: Records,
    measure: Callable[[Records], float],
    holds: Callable[[str, float], bool],
    form: str = "g",
) -> None:
    uneven, even = (by_size(runs.where(holdings=kind), measure) for kind in ("uneven", "even"))
    verdicts.test(statement, uneven, holds, form, {"with even tags": even})


def best_of(x: str, y: str, sign: int) -> Callable[[Records], float]:
    """The x at which y is highest, or lowest with a negative sign. A tie goes to the first."""

    def best(runs: Records) -> float:
        curve = runs.curve(x, y)
        return max(curve, key=lambda at: sign * curve[at])

    return best


def judge_steps(steps: Records, verdicts: Verdicts) -> None:
    def late_change(runs: Records) -> float:
        qualities = runs.numbers("quality")
        late = max(qualities[-5:]) - min(qualities[-5:])
        return late and late / (max(qualities) - min(qualities))

    def falling_steps(runs: Records) -> float:
        return sum(after < before for before, after in pairwise(runs.numbers("quality")))

    statement = f"Figure 1, the k of the best quality: {listed(GROUPS.values(), 'd')}"
    judge(verdicts, statement, steps, best_of("k", "quality", -1), lambda n, k: k == GROUPS[n])
    statement = "Figure 4: quality levels off by k = 20 (the last five steps' share of its range)"
    judge(verdicts, statement, steps, late_change, lambda _, share: share < 0.1, ".0%")
    statement = "Figure 5: quality improves until the right k (the steps in which it improves)"
    judge(verdicts, statement, steps, falling_steps, lambda n, falls: falls >= GROUPS[n] - 1)


def judge_sweeps(sweeps: Records, verdicts: Verdicts) -> None:
    thetas, alphas, gammas = (sweeps.where(sweep=name) for name in ("theta", "alpha", "gamma"))

    def rise(runs: Records) -> float:
        counts = list(runs.curve("theta", "communities").values())
        return counts[-1] - counts[0]

    def at_theta(key: str) -> Callable[[Records], float]:
        return lambda runs: runs.where(theta=THETA).mean(key)

    def values_of(key: str) -> Callable[[Records], float]:
        return lambda runs: len(runs.distinct(key))

    statement = f"Expansion at theta {THETA} gives users more tags (how many)"
    judge(verdicts, statement, thetas, at_theta("gained"), lambda _, gained: gained > 0)
    statement = "Table 2: a higher theta gives more communities (how many more)"
    judge(verdicts, statement, thetas, rise, lambda _, more: more > 0)
    statement = f"Table 2, communities at theta {THETA}: {listed(GROUPS.values(), 'd')}"
    judge(verdicts, statement, thetas, at_theta("communities"), lambda n, k: k == GROUPS[n])
    statement = "Figure 2: alpha changes the cohesion (its distinct values over 11 alphas)"
    judge(verdicts, statement, alphas, values_of("cohesion"), lambda _, count: count > 1)
    statement = f"Figure 2: the cohesion is highest at alpha {ALPHA} (the best alpha)"
    judge(verdicts, statement, alphas, best_of("alpha", "cohesion", 1), lambda _, a: a == ALPHA)
    statement = "Figure 3: gamma changes the number of communities (its distinct values)"
    judge(verdicts, statement, gammas, values_of("communities"), lambda _, count: count > 1)


def judge_rivals(rivals: Records, verdicts: Verdicts) -> None:
    for key, better in ("cohesion", "higher"), ("coupling", "lower"), ("quality", "lower"):

        def lead(
            runs: Records, key: str = key, sign: int = 1 if better == "higher" else -1
        ) -> float:
            ours, theirs = (runs.where(method=name).mean(key) for name in ("printed", "links"))
            return sign * (ours - theirs) or 0

        statement = f"Figure 6: its {key} is {better} than that of R-C, here a stand-in (its lead)"
        judge(verdicts, statement, rivals.where(users=1265), lead, lambda _, x: x > 0, ".2g")
    verdicts.unjudged("Figure 6: it beats the method of Sun and Li", "we have no description of it")


def section(records: Records, verdicts: Verdicts) -> str:
    rivals = records.where(kind="tag_rival")
    judge_steps(records.where(kind="tag_step"), verdicts)
    judge_sweeps(records.where(kind="tag_sweep"), verdicts)
    judge_rivals(rivals, verdicts)

    def f1(method: str) -> str:
        return listed(rivals.where(holdings="uneven", method=method).means("users", "f1").values())

    return blocks(
        paragraph(
            """Ma, Xie, He and Lin (2017),
            [doi:10.3969/j.issn.0372-2112.2017.04.001](https://doi.org/10.3969/j.issn.0372-2112.2017.04.001).
            The paper uses three crawls of Sina Weibo, which we do not have. Synthetic networks
            stand in for them, with as many users (85, 598 and 1,265), follows, groups and distinct
            tags, of which there are about three for each user. The paper does not say how the tags
            are shared out. In ours, some users hold one or two and others over ten. "With even
            tags", all hold about as many. Only users with very few tags let expansion add any. But
            some such user's tag then marks out a group whose quality is exactly 0, which is the
            best there is."""
        ),
        paragraph(
            """The stand-in for the R-C method is [`link-clustering`](methods.md#link-clustering)
            with the tags. Figure 6 is for the largest network, and scores the ten largest
            communities of each method."""
        ),
        paragraph(
            f"""The table is for the rule as the paper prints it. That rule wins on the paper's
            quality by choosing tags that hardly anyone holds, and its F1 against the planted groups
            is {f1("printed")}. The stand-in for R-C has {f1("links")}. With kith's corrections,
            which are the default, Tag Cut has {f1("default")}."""
        ),
        verdicts.table(),
    )
