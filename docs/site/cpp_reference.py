"""The C++ reference, by Doxygen, and the public names that it finds undocumented."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from site_files import HERE, PAGES, ROOT, WORK, escape, read, run, write

# A public namespace with no other public one inside it.
PUBLIC_SCOPE = re.compile(
    r"^(namespace (?!\S*\bdetail\b)(\S+) \{)"
    r"((?:(?!^namespace (?!detail)).)*?)"
    r"^(\} // namespace \2)$",
    re.M | re.S,
)


@cache
def shared_options() -> dict[str, str]:
    """The table at the top of run.hpp."""
    return dict(re.findall(r"^//   (\w+)  +(.+)", read(ROOT / "include/kith/run.hpp"), re.M))


def with_shared_options(struct: re.Match[str]) -> str:
    """Gives each shared option its line of that table, unless it has a comment of its own."""
    lines = struct[0].split("\n")
    for i, line in enumerate(lines):
        member = re.fullmatch(r"    \S+ (\w+)(\{\}| = \w+);", line)
        if member and member[1] in shared_options() and not lines[i - 1].startswith("    ///"):
            lines[i] += f" ///< {shared_options()[member[1]]}"
    return "\n".join(lines)


def annotated(header: Path) -> str:
    """The header as Doxygen is to read it, with each line in its place.

    It becomes a group, so that one page has its opening comment and its functions in full.
    """
    name = header.relative_to(ROOT / "include").as_posix()
    group = re.sub(r"\W", "_", name)
    opening, _, code = read(header).partition("#pragma once\n")
    opening = re.sub(r"^//(?=   )", "//  ", opening, flags=re.M)  # indented far enough to be code
    opening = f"/// \\defgroup {group} {name}\n" + re.sub(r"^//", "///", opening, flags=re.M)
    # The bodies stay out of it, or the members that they define would leave their classes' pages.
    declared, guard, bodies = code.partition("#if defined(KITH_DETAIL_")
    grouped = rf"\1 /** \\addtogroup {group} */ /** @{{ */\3/** @}} */ \4"
    code = PUBLIC_SCOPE.sub(grouped, declared) + guard + bodies
    code = re.sub(r"(?ms)^struct \w+_(options|settings) \{$.*?^\};", with_shared_options, code)
    link = r'<a href="../../\1.html\2">\1.md</a>'
    return re.sub(r"\b(docs/[\w/-]+)\.md(#[\w-]+)?", link, opening + code)


def run_doxygen() -> list[Element]:
    """Writes the C++ reference among the pages, and returns what Doxygen found."""
    for header in (ROOT / "include").rglob("*.hpp"):
        scopes = re.findall(r"^namespace ([\w:]+)", read(header), re.M)
        public = [scope for scope in scopes if not re.match(r"kith::detail\b", scope)]
        if public or header.name == "kith.hpp":
            write(WORK / header.relative_to(ROOT), annotated(header))
    (PAGES / "reference").mkdir()
    run(["doxygen", str(HERE / "Doxyfile")])
    index = ElementTree.parse(WORK / "xml/index.xml").getroot()
    return [ElementTree.parse(WORK / f"xml/{c.get('refid')}.xml").getroot()[0] for c in index]


def text_of(element: Element, *tags: str) -> str:
    parts = ("".join(child.itertext()) for tag in tags for child in element.findall(tag))
    return " ".join(" ".join(parts).split())


def needs_comment(member: Element) -> bool:
    """All that a caller can name, except for defaulted and deleted special members."""
    special = re.search(r"=\s*(default|delete)$", text_of(member, "argsstring"))
    return member.get("prot") != "private" and not special


def undocumented_cpp(compounds: list[Element]) -> Iterator[str]:
    for compound in compounds:
        scope = text_of(compound, "compoundname")
        if compound.get("kind") in ("dir", "file") or scope == "std" or not needs_comment(compound):
            continue
        # The members of a specialisation are those that graph_traits itself describes.
        members = [] if scope.startswith("kith::graph_traits<") else compound.iter("memberdef")
        for entity in [compound, *filter(needs_comment, members)]:
            at = entity.find("location")
            place = "" if at is None else f"include/{at.get('file')}:{at.get('line')}: "
            for named in [entity, *entity.findall("enumvalue")]:
                if not text_of(named, "briefdescription", "detaileddescription"):
                    name = text_of(named, "title") or text_of(named, "name", "compoundname")
                    yield f"{place}{name} has no comment"


def cpp_page(compounds: list[Element]) -> str:
    """An index of Doxygen's pages, through which the site's search finds C++ names."""
    lines = [
        "# C++ reference\n",
        "The public names of each header. A name leads to its full description.",
        "There is also a [list of all classes](cpp/annotated.html).",
    ]
    types = [c for c in compounds if c.get("kind") in ("class", "struct", "concept")]
    groups = {text_of(c, "title"): c for c in compounds if c.get("kind") == "group"}
    for header, group in sorted(groups.items()):
        own = [each for each in types if each.find(f"location[@file='{header}']") is not None]
        entities = list(filter(needs_comment, [*group.iter("memberdef"), *own]))
        if entities or header == "kith/kith.hpp":
            lines.append(f"\n## [{header}](cpp/{group.get('id')}.html)\n")
            lines.append(escape(text_of(group, "briefdescription")) + "\n")
        for entity in entities:
            name = text_of(entity, "qualifiedname", "compoundname")
            address = re.sub(r"(_1(g?a\w{32}))?$", r".html#\2", entity.attrib["id"], count=1)
            brief = escape(text_of(entity, "briefdescription"))
            lines.append(f"- [`{name}`](cpp/{address.rstrip('#')}): {brief}")
    return "\n".join(lines)
