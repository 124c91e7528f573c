"""The Python reference, by mkdocstrings, and the public names that lack a docstring."""

from collections.abc import Iterator
from typing import TypeAlias

import griffe
from site_files import ROOT

Name: TypeAlias = griffe.Object | griffe.Alias


def public_python() -> list[Name]:
    """What kith and kith.tl export. The functions made at run time are in __init__.pyi."""
    kith = griffe.load(
        "kith",
        search_paths=[ROOT / "apps/python"],
        docstring_parser="google",
        allow_inspection=False,
    )
    exported = [
        member
        for name, member in sorted(kith.members.items())
        if not name.startswith("_") and (member.runtime or not member.is_alias)
    ]
    return exported + [kith["tl"][str(name)] for name in kith["tl"].exports]


def listed_attributes(owner: griffe.Class | griffe.Alias) -> set[str]:
    """The names under "Attributes:" in the docstrings of a class and of its bases."""
    return {
        attribute.name
        for each in [owner, *owner.mro()]
        for section in (each.docstring.parsed if each.docstring else [])
        if isinstance(section, griffe.DocstringSectionAttributes)
        for attribute in section.value
    }


def undocumented_python(names: list[Name]) -> Iterator[str]:
    for name in names:
        if not name.has_docstring:
            yield f"{name.path} has no docstring"
        if name.is_class and isinstance(name, griffe.Class | griffe.Alias):
            listed = listed_attributes(name)
            members = name.all_members.items()
            yield from undocumented_python(
                [member for key, member in members if key[0] != "_" and key not in listed]
            )


def python_entry(name: Name) -> str:
    """A class shows its constructor only if that is for users, who are then told its arguments."""
    for_users = name.docstring is not None and "Args:" in name.docstring.value
    return f"::: {name.path}\n    options: {{merge_init_into_class: {for_users}}}\n\n"


def python_page(names: list[Name]) -> str:
    def entries(chosen: list[Name]) -> str:
        return "".join(map(python_entry, chosen))

    own = [name for name in names if not name.path.startswith("kith.tl")]
    methods = [name for name in own if not name.is_alias]
    classes = [name for name in own if name.is_class]
    others = [name for name in own if name.is_alias and not name.is_class]
    intro = "    options: {members: false, show_root_heading: false, show_root_toc_entry: false}"
    return (
        f"# Python reference\n\n::: kith\n{intro}\n\n## Methods\n\n{entries(methods)}"
        f"## Other functions\n\n{entries(others)}## Classes\n\n{entries(classes)}"
        "## For scanpy\n\n::: kith.tl\n"
    )
