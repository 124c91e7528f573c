"""Checks that the oldest and newest compilers take the headers, and within how much memory.

usage: compilers.py COMPILER...
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FLAGS = ["-std=c++20", "-fopenmp", f"-I{ROOT / 'include'}"]
# What g++ -O3 may take for the README's program, in megabytes. Memory is steadier than time.
CEILINGS = {
    ("kith.hpp",): 1150,
    ("detect/find_communities.hpp", "metrics/modularity.hpp"): 600,
}


def megabytes_for(command: list[str]) -> float:
    """Runs the command, and exits if it fails."""
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return usage.ru_maxrss / 1024


def check_syntax(compiler: str) -> None:
    source = ROOT / "tests/compile/every_compiler.cpp"
    warnings = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
    megabytes_for([*compiler.split(), *FLAGS, *warnings, "-fsyntax-only", str(source)])
    print(f"{compiler} takes the headers")


def check_memory(headers: tuple[str, ...], ceiling: float) -> None:
    program = (ROOT / "README.md").read_text().split("```cpp\n")[1].split("```")[0]
    includes = "".join(f"#include <kith/{header}>\n" for header in headers)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "readme.cpp")
        source.write_text(program.replace("#include <kith/kith.hpp>\n", includes))
        used = megabytes_for(["g++", *FLAGS, "-O3", "-c", str(source), "-o", os.devnull])
    verdict = f"the README's program with {', '.join(headers)} takes {used:.0f} of {ceiling} MB"
    if used > ceiling:
        sys.exit(verdict)
    print(verdict)


if __name__ == "__main__":
    for given in sys.argv[1:]:
        check_syntax(given)
    for entry in CEILINGS.items():
        check_memory(*entry)
