"""Checks that each header compiles alone and is in its place, and that includes point one way."""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from graphlib import TopologicalSorter
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[1] / "include"
RELEASED = INCLUDE.parent / "tests" / "released"
MPI_FLAGS = subprocess.check_output(["mpicxx", "--showme:compile"], text=True).split()
LIBRARIES = ["-I/usr/include/eigen3", "-DOMPI_SKIP_MPICXX", *MPI_FLAGS]
COMPILER = ["g++", "-std=c++20", f"-I{INCLUDE}", *LIBRARIES]
COMPILED = "-DKITH_COMPILED"
# Headers that many others build on, the largest first.
COMMON = ["io/network", "graph/convert", "graph/access/check", "detail/parallel", "detail/memory"]
BASE = {"", "detail"}  # the top folder holds the types and errors that everything shares
DATA = BASE | {"graph", "community"}
MEASURES = DATA | {"analysis", "metrics"}
MAY_INCLUDE = {
    "": BASE,
    "detail": BASE,
    "graph": DATA,
    "community": BASE | {"community"},
    "io": DATA | {"io"},
    "analysis": DATA | {"analysis"},
    "metrics": MEASURES,
    "generate": MEASURES | {"generate"},
    "engine": MEASURES | {"engine"},
}
# Each mechanism of the engine, and those that it builds on.
MECHANISMS = {
    "voting": [],
    "influence": [],
    "objectives": [],
    "sweeping": ["voting", "objectives"],
    "in_place": ["voting"],
    "overlap": ["voting", "influence"],
    "multilevel": ["voting", "sweeping", "objectives"],
    "scales": ["voting", "sweeping", "multilevel"],
    "tracking": ["voting", "sweeping", "multilevel", "objectives"],
    "numeric": [],
    "attributes": ["numeric"],
    "hierarchy": [],
    "blocks": ["voting", "sweeping", "multilevel", "numeric"],
    "tags": [],
    "cliques": [],
    "links": [],
    "local": ["voting"],
}
for mechanism, bases in MECHANISMS.items():
    folders = {f"engine/{name}" for name in [mechanism, *bases]}
    MAY_INCLUDE[f"engine/{mechanism}"] = MAY_INCLUDE["engine"] | folders
MAY_INCLUDE["detect"] = MEASURES | {"engine", "detect"} | {f"engine/{name}" for name in MECHANISMS}
MAY_INCLUDE["describe"] = MAY_INCLUDE["engine"] | {"io", "describe"}
MAY_INCLUDE["methods"] = MAY_INCLUDE["detect"] | {"methods"}
MAY_INCLUDE["tracking"] = MAY_INCLUDE["methods"] | {"io", "tracking"}
MAY_INCLUDE["trials"] = MAY_INCLUDE["methods"] | {"generate", "io", "trials"}
MAY_INCLUDE["extend"] = MAY_INCLUDE["trials"]
MAY_INCLUDE["kith"] = set(MAY_INCLUDE)
MAY_INCLUDE["distributed"] = MAY_INCLUDE["detect"] | {"io", "distributed"}


def layer(name: str) -> str:
    """A folder under detect/ is a layer that does not exist, and so an error."""
    folders = name.split("/")[1:-1]
    if not folders:
        stem = Path(name).stem
        return stem if stem in ("describe", "methods", "extend", "kith") else ""
    return "/".join(folders[: 2 if folders[0] in ("engine", "detect") else 1])


def reach_of(includes: dict[str, list[str]]) -> dict[str, set[str]]:
    """Each header with all of ours that it includes, however indirectly."""
    reach: dict[str, set[str]] = {}
    ours = {name: includes.keys() & others for name, others in includes.items()}
    for name in TopologicalSorter(ours).static_order():
        reach[name] = {name}.union(*(reach[other] for other in ours[name]))
    return reach


def chains_of(reach: dict[str, set[str]]) -> list[list[str]]:
    """Lists in which each header includes those before it. Compiled in that order, it gets nothing
    that it would not have alone, so a missing include still shows."""
    chains: list[list[str]] = []
    for name in sorted(reach, key=lambda name: (-len(reach[name]), name)):
        if above := [chain for chain in chains if name in reach[chain[0]]]:
            min(above, key=lambda chain: len(reach[chain[0]])).insert(0, name)
        else:
            chains.append([name])
    return chains


def precompile(name: str, path: Path, *flags: str) -> Path:
    path.write_text(f"#include <{name}>\n")
    subprocess.run([*COMPILER, *flags, "-xc++-header", str(path)], check=True)
    return path


def compile_errors(chain: list[str], precompiled: list[Path], *flags: str) -> str:
    """A failed assertion after the headers stops the compiler before it instantiates templates,
    which the builds do anyway. Any error in a header comes first."""
    first = [f"-include{path}" for path in precompiled[:1]]
    source = "".join(f"#include <{name}>\n" for name in chain)
    compiled = subprocess.run(
        [*COMPILER, "-fsyntax-only", "-Wfatal-errors", *first, *flags, "-xc++", "-"],
        input=source + 'static_assert(false, "parsed to the end");\n',
        capture_output=True,
        text=True,
    )
    return "" if "failed: parsed to the end" in compiled.stderr else f"{chain}: {compiled.stderr}"


def compile_each(reach: dict[str, set[str]]) -> list[str]:
    """A chain may start from a precompiled header that its first includes."""
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        common = [f"kith/{name}.hpp" for name in COMMON]
        paths = [Path(folder, f"{number}.hpp") for number in range(len(common))]
        ready = dict(zip(common, pool.map(precompile, common, paths), strict=True))

        def check(chain: list[str]) -> str:
            return compile_errors(chain, [ready[c] for c in common if c in reach[chain[0]]])

        return list(pool.map(check, chains_of(reach)))


def compile_declarations(texts: dict[str, str]) -> list[str]:
    """Under kith::compiled a header ends where its bodies start, and so gets fewer includes."""
    parts = {
        name: re.split(r"#if defined\(KITH_DETAIL_\w+_BODIES", text) for name, text in texts.items()
    }
    reach = reach_of({name: includes_in(part[0]) for name, part in parts.items()})
    public = {name: reach[name] for name, part in parts.items() if "namespace kith {" in part[0]}
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        common = "kith/graph/convert.hpp"
        ready = precompile(common, Path(folder, "common.hpp"), COMPILED)

        def check(chain: list[str]) -> str:
            return compile_errors(chain, [ready] if common in reach[chain[0]] else [], COMPILED)

        return list(pool.map(check, chains_of(public)))


def unshielded(texts: dict[str, str], reach: dict[str, set[str]]) -> list[str]:
    """The public headers that the macros of <windows.h> would break: see hide_macros.hpp."""
    shield = ["kith/detail/hide_macros.hpp", "kith/detail/restore_macros.hpp"]
    exposed = {name for name, text in texts.items() if re.search(r"\b(min|max)\(", text)}
    return [
        name
        for name, text in texts.items()
        if "namespace kith {" in text and name.count("/") <= 2 and "/engine/" not in name
        if reach[name] & exposed and includes_in(text)[:1] + includes_in(text)[-1:] != shield
    ]


def misplaced(texts: dict[str, str]) -> list[str]:
    """The private headers at the top of a public folder. One that only forwards is not private."""
    return [
        name
        for name, text in texts.items()
        if name.count("/") == 2 and layer(name) not in ("detail", "engine")
        if "namespace kith::detail" in text and not re.search(r"namespace kith(::limits)? \{", text)
    ]


def includes_in(text: str) -> list[str]:
    return re.findall(r"#include <(.*)>", text)


def main() -> None:
    texts = {
        header.relative_to(INCLUDE).as_posix(): header.read_text()
        for header in sorted(INCLUDE.rglob("*.hpp"))
    }
    includes = {name: includes_in(text) for name, text in texts.items()}
    problems = [
        f"{name} must not include {other}\n"
        for name, others in includes.items()
        for other in others
        if other in includes
        if layer(other) not in MAY_INCLUDE.get(layer(name), ())
    ]
    reach = reach_of(includes)
    problems += [f"{name} must hide and restore macros\n" for name in unshielded(texts, reach)]
    problems += [f"{name} is private, and belongs in a subfolder\n" for name in misplaced(texts)]
    for path in RELEASED.glob("*/headers.txt"):
        problems += [
            f"{name} was released\n" for name in set(path.read_text().split()) - set(texts)
        ]
    problems += compile_each(reach) + compile_declarations(texts)
    if any(problems):
        sys.exit("".join(problems))
    print(f"{len(includes)} headers compile alone")


if __name__ == "__main__":
    main()
