"""Passes on the library's notes and errors, in the caller's terms."""

import inspect
import re
import warnings

from . import _core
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
_SETTINGS += "|multiplex|slices|slice-width|date-order"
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


def note_merges(merged: _core.Merged, weighted: bool, where: str = "") -> None:
    if merged.both_directions:
        note(f"{where}every edge is listed in both directions, and counts once")
    elif merged.repeats:
        added = ", with the weights added" if weighted else ""
        note(f"{where}{counted(merged.repeats, 'repeated edge')} merged{added}")
    if merged.zero_weights:
        note(f"{where}{counted(merged.zero_weights, 'edge')} of weight 0 left out")


def with_keywords(message: str) -> str:
    """The readers' messages name the command's flags."""
    message = message.replace("told that weights are signed", "given signed=True")
    worded = _FLAG.sub(lambda m: _SWITCHES[m[1]] if m[1] else m[2].replace("-", "_") + "=", message)
    worded = re.sub(r"date_order= (dmy|mdy)", r"date_order='\1'", worded)
    return re.sub(r"\b(source|target|weight|index_columns)= (?=\d)", r"\1=", worded)


def with_names(message: str, names: Names) -> str:
    """The library's messages name an edge by its nodes' numbers."""

    def named(ends: re.Match[str]) -> str:
        return f"edge {names[int(ends[1])]!r} - {names[int(ends[2])]!r}"

    return re.sub(r"\bedge (\d+) - (\d+)", named, message) if names else message
