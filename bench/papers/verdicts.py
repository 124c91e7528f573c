"""One paper's table: each claim, our result, the verdict, and the command that repeats it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from layout import table

MARGIN = 0.02
"""How far a score from 0 to 1 may fall below the paper's and still hold."""

Figures = Mapping[str, float]
Readings = Mapping[str, Mapping[str, float | Sequence[float]]]
"""Our figures under each other choice that the paper leaves open. Several values are a range."""


def listed(values: Iterable[float], form: str = ".2f") -> str:
    return ", ".join(format(value, form) for value in values)


def as_list(values: float | Sequence[float]) -> Sequence[float]:
    return values if isinstance(values, Sequence) else [values]


def span(values: float | Sequence[float], form: str) -> str:
    ends = (format(end(as_list(values)), form) for end in (min, max))
    return " to ".join(dict.fromkeys(ends))


@dataclass
class Verdicts:
    rows: list[list[str]] = field(default_factory=list)
    command: str = ""  # for the rows that are added next
    outcomes: list[str] = field(default_factory=list)

    def claim(
        self,
        statement: str,
        ours: str,
        cases: Mapping[str, bool],
        otherwise: Mapping[str, Mapping[str, bool]] | None = None,
    ) -> None:
        """`otherwise` has the cases again, under each other reading."""
        failures = [case for case, holds in cases.items() if not holds]

        def on(some: Sequence[str]) -> str:
            return f" on {', '.join(some)}" if len(some) < len(cases) else ""

        parts = []
        for reading, again in (otherwise or {}).items():
            if saved := [case for case in failures if again.get(case)]:
                parts.append(f"holds{on(saved)} only {reading}")
                failures = [case for case in failures if case not in saved]
        self.outcomes.append("fails" if failures else "depends" if parts else "holds")
        parts += [f"**fails**{on(failures)}"] if failures else []
        self.unjudged(statement, ours, "; ".join(parts) or "holds")

    def test(
        self,
        statement: str,
        ours: Figures,
        holds: Callable[[str, float], bool],
        form: str = ".2f",
        readings: Readings | None = None,
    ) -> None:
        """The claim holds for a case if holds(case, our figure). In a range, one value will do."""
        shown = [listed(ours.values(), form)]
        otherwise = {}
        for reading, figures in (readings or {}).items():
            whole = figures.keys() == ours.keys()
            cells = (("" if whole else f"{c} ") + span(v, form) for c, v in figures.items())
            shown.append(f"{reading}: {', '.join(cells)}")
            otherwise[reading] = {
                case: any(holds(case, value) for value in as_list(values))
                for case, values in figures.items()
            }
        cases = {case: holds(case, value) for case, value in ours.items()}
        self.claim(statement, "; ".join(shown), cases, otherwise)

    def scores(
        self,
        what: str,
        paper: Figures,
        ours: Figures,
        readings: Readings | None = None,
        scale: float = 1,
    ) -> None:
        """For figures from 0 to `scale`, of which more is better."""
        form = ".2f" if scale == 1 else ".0f"
        self.test(
            f"{what}: {listed(paper.values(), form)}",
            {case: ours[case] for case in paper},
            lambda case, value: value >= paper[case] - MARGIN * scale,
            form,
            readings,
        )

    def counts(
        self,
        what: str,
        paper: Mapping[str, int],
        ours: Figures,
        readings: Readings | None = None,
        errors: bool = False,
    ) -> None:
        """For counts that should be the same, or no higher if they count errors."""
        self.test(
            f"{what}: {listed(paper.values(), 'd')}",
            {case: ours[case] for case in paper},
            lambda case, value: round(value) == paper[case] or (errors and value < paper[case]),
            ".0f",
            readings,
        )

    def leads(
        self, statement: str, ours: Figures, form: str = ".2f", readings: Readings | None = None
    ) -> None:
        """For differences that should be above 0."""
        self.test(statement, ours, lambda _, lead: lead > 0, form, readings)

    def unjudged(self, statement: str, ours: str, verdict: str = "not rerun") -> None:
        command = "" if verdict == "not rerun" and "FOLDER" not in self.command else self.command
        self.rows.append([statement, ours, verdict, f"`{command}`" if command else ""])

    def table(self) -> str:
        return table(["The paper", "Here", "Verdict", "Command"], self.rows)
