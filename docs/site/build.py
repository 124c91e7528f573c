"""Builds the documentation site into build/site: the pages, and references for C++ and Python.

It fails on a broken link or anchor, on anything loaded from another host, and on a public name
without documentation. It reads only the sources, so kith need not be built or installed.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from html.parser import HTMLParser
from pathlib import Path
from typing import TypeAlias
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import griffe

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SITE = ROOT / "build/site"
WORK = ROOT / "build/site-work"
PAGES = WORK / "pages"

Name: TypeAlias = griffe.Object | griffe.Alias

FOUND_FIRST = "---\nsearch: {boost: 2}\n---\n"
IMAGES = {".png", ".svg", ".jpg", ".gif"}
CODE_OR_LINK = re.compile(r"(`+).*?\1|(\]\(|^\[[^\]\n]+\]: +)([^\s)#]+)", re.M | re.S)
CODE_OR_SUBSCRIPT = re.compile(r"(`+).*?\1|^    [^\n]*|(?<=\w)(\[\w+\])(?=\[)", re.M | re.S)
# A public namespace with no other public one inside it.
PUBLIC_SCOPE = re.compile(
    r"^(namespace (?!\S*\bdetail\b)(\S+) \{)"
    r"((?:(?!^namespace (?!detail)).)*?)"
    r"^(\} // namespace \2)$",
    re.M | re.S,
)


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def escape(text: str) -> str:
    """So that Markdown shows it as it is."""
    return re.sub(r"[*<\[]", lambda found: f"&#{ord(found[0])};", text)


# The pages


def page_for(path: Path) -> Path:
    """Where a file or folder of the repository goes among the pages."""
    copy = PAGES / path.relative_to(ROOT)
    return copy if path.suffix in {".md", *IMAGES} else Path(f"{copy}.source.md")


def as_markdown(path: Path) -> str:
    if path.suffix == ".md":  # mkdocstrings would take theta[r][i] for a link
        return CODE_OR_SUBSCRIPT.sub(lambda s: escape(s[2]) if s[2] else s[0], read(path))
    title = f"---\nsearch: {{exclude: true}}\n---\n# {path.relative_to(ROOT)}\n\n"
    if path.is_dir():
        names = sorted(p.name for p in path.iterdir() if not p.name.startswith((".", "__pycache")))
        return title + "".join(f"- [`{name}`]({path.name}/{name})\n" for name in names)
    text = path.read_text(encoding="utf-8", errors="replace")
    return f"{title}`````{path.suffix[1:] or 'text'}\n{text}\n`````\n"


def gather(path: Path) -> None:
    """Makes a page of the path and of all that it links to. MkDocs reports the links left over."""
    page = page_for(path)
    if page.exists():
        return
    write(page, "")
    if path.suffix in IMAGES:
        shutil.copyfile(path, page)
        return

    def follow(found: re.Match[str]) -> str:
        target = (path.parent / unquote(found[3] or "")).resolve()
        ours = ROOT in target.parents and not target.is_relative_to(ROOT / "build")
        if not (found[3] and ours and target.exists()):
            return found[0]
        gather(target)
        return found[2] + os.path.relpath(page_for(target), page.parent)

    write(page, CODE_OR_LINK.sub(follow, as_markdown(path)))


# C++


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
    declared, guard, bodies = code.partition("#ifdef KITH_DETAIL_")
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


# Python


def public_python() -> list[Name]:
    """What kith and kith.tl export. The functions made at run time are in __init__.pyi."""
    kith = griffe.load(
        "kith", search_paths=[ROOT / "python"], docstring_parser="google", allow_inspection=False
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


# The finished site


class Page(HTMLParser):
    """The anchors of an HTML file, the addresses that it links to, and those that it loads."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors: set[str | None] = {""}
        self.links: set[str] = set()
        self.loads: set[str] = set()
        self.feed(read(path))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        self.anchors |= {given.get("id"), given.get("name")}
        if address := given.get("href") or given.get("src"):
            (self.links if tag == "a" else self.loads).add(address)


def broken_links() -> Iterator[str]:
    """Also those that MkDocs does not see: in raw HTML, and in or into the references."""
    pages = {path: Page(path) for path in SITE.rglob("*.html")}
    for path, page in pages.items():
        for address in page.links | page.loads:
            url, where = urlsplit(address), path.relative_to(ROOT)
            target = Path(os.path.normpath(path.parent / unquote(url.path))) if url.path else path
            if url.scheme or url.netloc:
                if url.netloc and address in page.loads:
                    yield f"{where}: {address} is loaded from another host"
            elif target not in pages and not (SITE in target.parents and target.is_file()):
                yield f"{where}: {address} is not in the site"
            elif target in pages and unquote(url.fragment) not in pages[target].anchors:
                yield f"{where}: {address} names no anchor"


def run(command: list[str]) -> None:
    settings = {"SITE": str(HERE), "NO_MKDOCS_2_WARNING": "1"}
    if subprocess.run(command, cwd=WORK, env=os.environ | settings).returncode != 0:
        sys.exit("docs: the site was not built")


def refuse(problems: list[str]) -> None:
    if problems:
        sys.exit("\n".join(sorted(set(problems))))


def main() -> None:
    for folder in SITE, WORK:
        shutil.rmtree(folder, ignore_errors=True)
    for path in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        gather(path)
    for asset in "iframe-worker.js", "wide.css":
        shutil.copy(HERE / asset, PAGES)

    cpp, python = run_doxygen(), public_python()
    refuse([*undocumented_cpp(cpp), *undocumented_python(python)])
    write(PAGES / "reference/cpp.md", FOUND_FIRST + cpp_page(cpp))
    write(PAGES / "reference/python.md", FOUND_FIRST + python_page(python))

    run([sys.executable, "-m", "mkdocs", "build", "--config-file", str(HERE / "mkdocs.yml")])
    (SITE / "404.html").unlink()  # only a server can use it
    refuse(list(broken_links()))
    print(f"docs: open {(SITE / 'index.html').relative_to(ROOT)}")


if __name__ == "__main__":
    main()
