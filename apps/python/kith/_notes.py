"""Passes on the library's notes and errors, in the caller's terms."""

import inspect
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import PurePath
from typing import Any

from . import _core
from ._types import Names, Phrase

_COLUMNS = ("source", "target", "weight", "multiplex", "slices")
_SETTINGS = {*_core.reading_settings, "encoding"} - {"multiplex", "slices"}
_TRUTHS = {"true": True, "false": False}
_collectors: ContextVar[tuple[list[str], ...]] = ContextVar("collectors", default=())


class KithWarning(UserWarning):
    """A note: something that kith guessed, merged, left out or could not reach."""


@contextmanager
def collected() -> Iterator[list[str]]:
    """The notes that are made meanwhile. They name a file without its folder."""
    lines: list[str] = []
    token = _collectors.set((*_collectors.get(), lines))
    try:
        yield lines
    finally:
        _collectors.reset(token)


def record(lines: Sequence[str]) -> None:
    """For notes that the caller has heard already."""
    for collector in _collectors.get():
        collector.extend(line for line in lines if line not in collector)


def note(text: str, file: str = "") -> None:
    """Warns at the line that called into kith."""
    record([f"{PurePath(file).name}: {text}" if file else text])
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("kith."):
        frame, level = frame.f_back, level + 1
    warnings.warn(f"{file}: {text}" if file else text, KithWarning, stacklevel=level)


def pass_on(notes: Iterable[Phrase], file: str = "") -> None:
    for phrase in notes:
        note(spelled(phrase), file)


def counted(count: int, thing: str, things: str = "") -> str:
    return f"{count:,} {thing if count == 1 else things or thing + 's'}"


def mentions(phrase: Phrase, option: str | None) -> bool:
    return any(not isinstance(part, str) and part[0] == option for part in phrase)


def spelled(phrase: Phrase, names: Names = (), titles: Sequence[Any] = ()) -> str:
    """With keywords for options, `names` for nodes, and a table's `titles` for its columns."""
    return "".join(p if isinstance(p, str) else _mention(*p, names, titles) for p in phrase)


def _mention(option: str, value: str, file: str, names: Names, titles: Sequence[Any]) -> str:
    if not option:
        return repr(names[int(value)]) if 0 <= int(value) < len(names) else value
    if file:  # only the graph's own file has keywords
        return f"the command's --{file}-{option.replace('_', '-')} {value}".rstrip()
    if option == "unweighted":
        return "weight=None"
    if option in _COLUMNS and value.isdecimal() and int(value) <= len(titles):
        return f"{option}={titles[int(value) - 1]!r}"
    if not value:  # names such as "source" and "weight" would pass for plain words
        return option + "=" * (option in _SETTINGS)
    return f"{option}={value if value[0].isdigit() else repr(_TRUTHS.get(value, value))}"


@contextmanager
def in_own_words(names: Names = ()) -> Iterator[None]:
    """Spells the message of an error that the library raises meanwhile."""
    try:
        yield
    except (OSError, ValueError) as error:
        if phrase := vars(error).pop("parts", None):
            error.args = (spelled(phrase, names),)
        raise
