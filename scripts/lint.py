"""Runs every linter, on the whole project or on the folders given as arguments."""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOOLS = Path(sys.executable).parent

# A folder of src/alldiff may include only itself and the folders before it.
LAYERS = [
    "support",
    "graph",
    "filter",
    "engine",
    "propagators",
    "model",
    "presolve",
    "load",
    "search",
    "api",
    "assignment",
    "render",
    "flatzinc",
    "tables/formats",
    "tables/inference",
    "tables/reports",
    "capi",
    "cli",
]


def project_files(folders: list[str], *suffixes: str) -> list[str]:
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *folders]
    names = subprocess.check_output(command, text=True).splitlines()
    return [name for name in names if name.endswith(suffixes) and Path(name).exists()]


def passes(command: list[str]) -> bool:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


def layer_of(folder: str) -> int:
    """The place in LAYERS of a folder of src/alldiff, or of the nearest one around it."""
    return LAYERS.index(folder) if folder in LAYERS else layer_of(folder[: folder.rindex("/")])


def includes_point_down(sources: list[str]) -> bool:
    upward = []
    for source in sources:
        if own := re.match(r"src/alldiff/([\w/]+)/", source):
            for used in re.findall(r'#include ["<]alldiff/([\w/]+)/', Path(source).read_text()):
                if layer_of(used) > layer_of(own[1]):
                    upward.append(f"{source}: includes the higher layer '{used}'\n")
    print(*upward, sep="", end="")
    return not upward


def compile_commands() -> Iterator[tuple[Path, str]]:
    """Each source of the build with its command, also where many are compiled as one unit."""
    for entry in json.loads(Path("build/compile_commands.json").read_text()):
        names = [entry["file"]]
        if Path(entry["file"]).parent.name == "Unity":
            names = re.findall(r'#include "(.+)"', Path(entry["file"]).read_text())
        yield from ((Path(name), entry["command"]) for name in names)


def tidy_commands(sources: list[str]) -> list[list[str]]:
    """One clang-tidy run per folder and target, so that system headers are parsed once for each."""
    wanted = {ROOT / source for source in sources}
    units: dict[tuple[Path, tuple[str, ...]], list[Path]] = defaultdict(list)
    for path, command in compile_commands():
        if path in wanted:
            wanted.remove(path)
            words = shlex.split(command.replace("-isystem ", "-isystem"))
            flags = tuple(word for word in words if word.startswith(("-I", "-D", "-isystem")))
            own_program = "int main(" in path.read_text()
            units[path if own_program else path.parent, flags].append(path)
    # Programs outside the default build (benchmarks, consumers, bindings) stand alone.
    for path in sorted(wanted):
        listed = path.parent / "compile_flags.txt"
        extra = listed.read_text().split() if listed.exists() else []
        units[path, ("-Isrc", "-Itests", *extra)].append(path)
    Path("build/lint").mkdir(exist_ok=True)
    commands = []
    for number, ((_, flags), paths) in enumerate(units.items()):
        unit = Path(f"build/lint/unit{number}.cpp")
        unit.write_text("".join(f'#include "{path}"\n' for path in paths))
        tidy = ["clang-tidy", "--quiet", "--config-file=.clang-tidy", str(unit)]
        commands.append([*tidy, "--", "-std=c++20", *flags])
    return commands


def main(folders: list[str]) -> int:
    os.chdir(ROOT)
    native = project_files(folders, ".cpp", ".hpp", ".c", ".h")
    python = project_files(folders, ".py", ".pyi")
    typed = [name for name in python if "tests" not in Path(name).parts]
    commands = tidy_commands([name for name in native if name.endswith(".cpp")])
    if native:
        commands.append(["clang-format", "--dry-run", "--Werror", *native])
    if python:
        commands.append([str(TOOLS / "ruff"), "check", *python])
        commands.append([str(TOOLS / "ruff"), "format", "--check", *python])
    if typed:
        commands.append([str(TOOLS / "mypy"), "--strict", *typed])
    with ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count() or 1))) as pool:
        results = [includes_point_down(native), *pool.map(passes, commands)]
    print(f"lint: {results.count(False)} of {len(results)} checks found something")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
