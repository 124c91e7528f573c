"""What kith_papers prints: a record a line, as tab-separated key=value fields."""

from __future__ import annotations

import statistics
from dataclasses import dataclass


@dataclass(frozen=True)
class Records:
    rows: list[dict[str, str]]

    @staticmethod
    def parse(output: str) -> Records:
        lines = output.splitlines()
        return Records([dict(field.split("=", 1) for field in line.split("\t")) for line in lines])

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, **wanted: str | float) -> Records:
        texts = {key: v if isinstance(v, str) else f"{v:g}" for key, v in wanted.items()}
        return Records([row for row in self.rows if texts.items() <= row.items()])

    def distinct(self, key: str) -> list[str]:
        """In order of first appearance."""
        return list(dict.fromkeys(row[key] for row in self.rows))

    def text(self, key: str) -> str:
        """The value that all the records share."""
        (value,) = self.distinct(key)
        return value

    def numbers(self, key: str) -> list[float]:
        return [float(row[key]) for row in self.rows]

    def mean(self, key: str) -> float:
        return statistics.fmean(self.numbers(key))

    def means(self, by: str, key: str) -> dict[str, float]:
        """The mean of `key` for each value of `by`, in order of first appearance."""
        return {value: self.where(**{by: value}).mean(key) for value in self.distinct(by)}

    def spreads(self, by: str, within: str, key: str) -> dict[str, list[float]]:
        """For each value of `by`, the mean of `key` at each value of `within`."""
        return {
            value: list(self.where(**{by: value}).means(within, key).values())
            for value in self.distinct(by)
        }

    def curve(self, x: str, y: str) -> dict[float, float]:
        """The mean of y at each x, by rising x."""
        return {at: self.where(**{x: at}).mean(y) for at in sorted(set(self.numbers(x)))}
