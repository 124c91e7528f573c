"""The library's table of methods."""

from dataclasses import dataclass
from typing import Any, Literal

from . import _arguments, _core


@dataclass(frozen=True)
class Option:
    """An option of a method. A default of None leaves the choice to the method.

    Attributes:
        name: The keyword. The command's flag has hyphens for its underscores.
        help: A short line on what it does.
        type: What kind of value it takes. A flag is a bool, and a count is a whole number.
        default: The value that is used if none is given.
        least: The lowest value of a count or a number.
        most: The highest.
        words: The values that a word may have.
        required: Whether the method cannot run without it.
    """

    name: str
    help: str
    type: Literal["flag", "count", "number", "word", "labels", "tags", "features", "sizes"]
    default: bool | int | float | str | None
    least: float
    most: float
    words: tuple[str, ...]
    required: bool = False


@dataclass(frozen=True)
class Method:
    """A row of the table of methods.

    Attributes:
        name: As the command spells it, with hyphens.
        summary: A short line on what it does.
        options: Its own, by name, without those that kith.detect has for every method.
        overlapping: Whether it can put a node in several communities.
        weights: "full", "cut_only" (they choose where a dendrogram is cut) or "ignored".
        uses_direction: If not, it runs on a directed graph's undirected form.
        seeded: Whether another seed may give another answer.
    """

    name: str
    summary: str
    options: dict[str, Option]
    overlapping: bool
    weights: str
    uses_direction: bool
    seeded: bool

    def __repr__(self) -> str:
        return f"<kith.Method {self.name}({', '.join(self.options)}): {self.summary}>"


FOLD_CASE = Option(
    "fold_case", "Take tags that differ only in case as one", "flag", False, 0, 0, ()
)


def methods() -> list[Method]:
    """Every method, with its options. Each is also a function, with underscores for hyphens."""
    return [
        Method(name, summary, {option[0]: Option(*option) for option in options}, *rest)
        for name, summary, options, *rest in _core.methods()
    ]


_BY_NAME = {method.name: method for method in methods()}


def method_named(name: object) -> Method:
    return _BY_NAME[_core.method_named(_arguments.word("method", name).replace("_", "-"))]


def checked_options(method: Method, given: dict[str, Any]) -> dict[str, Any]:
    """The options that were set, as C++ takes them. Labels and tables are left as they are."""
    checked = {}
    for name, value in given.items():
        option = (
            FOLD_CASE
            if name == "fold_case" and "tags" in method.options
            else method.options.get(name)
        )
        if option is None:
            takes = ", ".join(method.options) or "no options of its own"
            hint = f"; kith.Graph takes {name}" * (name in ("source", "target", "nodes"))
            raise TypeError(f"{name} does not apply to {method.name}, which takes {takes}{hint}")
        if value is not None:
            checked[name] = _checked(option, value)
            if checked[name] is False and option.default is False:
                del checked[name]
    return checked


def _checked(option: Option, value: object) -> object:
    match option.type:
        case "flag":
            return _arguments.flag(option.name, value)
        case "count":
            return max(-(2**63), min(_arguments.whole(option.name, value), 2**63 - 1))
        case "number":
            return _arguments.number(option.name, value)
        case "word":
            return _arguments.word(option.name, value)
    if isinstance(value, bool):
        raise _arguments.wrong_type(option.name, option.type, value)
    return value
