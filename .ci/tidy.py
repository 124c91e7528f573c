"""Runs clang-tidy over all C++ files. usage: tidy.py BUILD_FOLDER [GROUP...]

Most of the time goes on headers, so the files of a group are checked as one unit.
"""

import json
import os
import shlex
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nanobind

ROOT = Path(__file__).resolve().parents[1]

# A file belongs to the first group that has a start of its path.
# Only "library" is checked without KITH_COMPILED, and so sees the bodies in the headers.
GROUPS = {
    "library": ["src", "examples", "tests/stress"],
    "files": ["apps/cli", "apps/report", "apps/workflow", "tests/io", "tests/fuzz/readers"],
    "methods": ["tests", "bench", "apps/python"],
}
# One is meant not to compile, one defines macros that would break the rest of a group, and one
# only turns on the code of Catch2 itself.
LEFT_OUT = ["tests/compile/wrong_graph.cpp", "tests/compile/every_compiler.cpp", "tests/main.cpp"]
# These are checked one by one, for what the groups leave out: no OpenMP, and Windows.
ALONE = {
    "tests/compile/no_threads.cpp": [],
    "apps/cli/system/windows.cpp": ["--target=x86_64-w64-mingw32"],
}


def flags_of(build: Path) -> list[str]:
    """The include folders and macros of all targets together."""
    commands = json.loads((build / "compile_commands.json").read_text())
    lines = (entry["command"].replace("-isystem ", "-I") for entry in commands)
    words = {word for line in lines for word in shlex.split(line)}
    words |= {f"-I{nanobind.include_dir()}", f"-I{sysconfig.get_path('include')}"}
    words |= {"-DKITH_PYTHON_GRAPHML"}
    return ["-std=c++20", "-fopenmp", *sorted(w for w in words if w.startswith(("-I", "-D")))]


def check(unit: Path, flags: list[str]) -> str:
    command = ["clang-tidy-19", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit)]
    bodies = ["-UKITH_COMPILED"] if unit.stem == "tidy_library" else []
    ended = subprocess.run([*command, "--", *flags, *bodies], capture_output=True, text=True)
    return ended.stdout + ended.stderr if ended.returncode != 0 else ""


def main() -> None:
    build = Path(sys.argv[1])
    files = sorted(
        name
        for folder in ("src", "apps", "tests", "examples", "bench")
        for path in (ROOT / folder).rglob("*.cpp")
        if (name := path.relative_to(ROOT).as_posix()) not in [*LEFT_OUT, *ALONE]
    )
    units = []
    for group, starts in GROUPS.items():
        members = [name for name in files if name.startswith(tuple(starts))]
        files = [name for name in files if name not in members]
        unit = build / f"tidy_{group}.cpp"
        unit.write_text(
            "".join(
                f'#define main main_{number}\n#include "{ROOT / name}"\n#undef main\n'
                for number, name in enumerate(members)
            )
        )
        units += [unit] if group in (sys.argv[2:] or GROUPS) else []
    flags = flags_of(build)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        checks = [pool.submit(check, unit, flags) for unit in units]
        for name, own in ALONE.items():
            checks += [pool.submit(check, ROOT / name, ["-std=c++20", f"-I{ROOT}/include", *own])]
        findings = "".join(done.result() for done in checks)
    if findings:
        sys.exit(findings)
    print("clang-tidy found nothing")


if __name__ == "__main__":
    main()
