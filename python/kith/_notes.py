"""Passes on the library's notes and errors, in the caller's terms."""

import inspect
import re
import warnings

from ._types import Names

_SWITCHES = {
    "directed": "directed=True",
    "undirected": "directed=False",
    "unweighted": "weight=None",
    "signed": "signed=True",
    "bipartite": "bipartite=True",
    "header": "header=True",
    "no-header": "header=False",
    "no-comments": "comments=False",
}
_SETTINGS = "format|source|target|weight|name-attribute|encoding|delimiter|decimal|index-columns"
_FLAG = re.compile(rf"(?<= )--(?:({'|'.join(_SWITCHES)})|({_SETTINGS}))\b(?!-)")


class KithWarning(UserWarning):
    """A note: something that kith guessed, merged, left out or could not reach."""


def note(text: str) -> None:
    """Warns at the line that called into kith."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("kith."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, KithWarning, stacklevel=level)


def counted(count: int, thing: str, things: str = "") -> str:
    return f"{count:,} {thing if count == 1 else things or thing + 's'}"


def with_keywords(message: str) -> str:
    """The readers' messages name the command's flags."""
    message = message.replace("told that weights are signed", "given signed=True")
    worded = _FLAG.sub(lambda m: _SWITCHES[m[1]] if m[1] else m[2].replace("-", "_") + "=", message)
    return re.sub(r"\b(source|target|weight|index_columns)= (?=\d)", r"\1=", worded)


def with_names(message: str, names: Names) -> str:
    """The library's messages name an edge by its nodes' numbers."""

    def named(ends: re.Match[str]) -> str:
        return f"edge {names[int(ends[1])]!r} - {names[int(ends[2])]!r}"

    return re.sub(r"\bedge (\d+) - (\d+)", named, message) if names else message
