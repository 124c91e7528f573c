"""The suite `compiling`: what including kith costs a program that is built with g++ -O3."""

import re
import time
from statistics import median

from duels import header, row
from harness import HERE, Harness

REGEX = """#include <regex>
int main(int, char** argv) { return std::regex_search(argv[0], std::regex("[a-z]+")) ? 0 : 1; }
"""


def standard_headers() -> str:
    """A program with nothing but those that a user of kith::compiled gets."""
    include = HERE.parent / "include"
    seen: set[str] = set()
    waiting = ["kith/kith.hpp", "iostream"]
    while waiting:
        if (name := waiting.pop()) not in seen and name.startswith("kith/"):
            declarations = re.split(
                r"#if defined\(KITH_DETAIL_\w+_BODIES", (include / name).read_text()
            )
            waiting += re.findall(r"#include <(.*)>", declarations[0])
        seen.add(name)
    lines = [f"#include <{name}>\n" for name in sorted(seen) if "." not in name]
    return "".join(lines) + "int main() { std::cout << 1; }\n"


def programs() -> dict[str, str]:
    readme = (HERE.parent / "README.md").read_text().split("```cpp\n")[1].split("```")[0]
    alone = {
        f"`detect/{method}.hpp` alone": readme.replace("kith.hpp", f"detect/{method}.hpp").replace(
            "find_communities", method
        )
        for method in ("leiden", "lpa")
    }
    two = "detect/find_communities.hpp>\n#include <kith/metrics/modularity.hpp"
    return {
        "a small `std::regex` program": REGEX,
        "the standard headers that kith includes": standard_headers(),
        "the README's, with `kith::compiled`": f"#define KITH_COMPILED\n{readme}",
        "the README's": readme,
        "the README's, with the two headers that it needs": readme.replace("kith.hpp", two),
        **alone,
    }


def compiling(harness: Harness) -> None:
    """the compiler's time and peak memory, beside those of a small program with std::regex"""
    source = harness.scratch / "program.cpp"
    command = ["g++", "-std=c++20", "-O3", "-fopenmp", f"-I{HERE.parent / 'include'}"]
    command += ["-c", str(source), "-o", str(source.with_suffix(".o"))]
    seconds: dict[str, list[float]] = {name: [] for name in programs()}
    megabytes = {}
    for _ in range(harness.rounds):
        for name, text in programs().items():
            source.write_text(text)
            start = time.perf_counter()
            _, megabytes[name] = harness.execute(command) or ("", 0)
            seconds[name].append(time.perf_counter() - start)
    header("program", "time", "against the regex program", "memory")
    unit = median(next(iter(seconds.values())))
    for name, times in seconds.items():
        taken = median(times)
        row(name, f"{taken:.1f} s", f"{taken / unit:.1f}", f"{megabytes[name]:.0f} MB")
