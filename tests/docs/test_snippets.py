"""Runs every snippet in README.md and docs/*.md, as if from the root of the repository.

- python, cpp and c blocks are whole programs, and minizinc blocks are solved with alldiff.
  A text block straight after one is its exact output.
- A console block is `$ command` lines, each followed by its exact standard output.
- sh blocks install, build and measure, which the other steps of CI do.
"""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^(?P<indent> *)```(?P<language>.*)\n(?P<code>(?:.*\n)*?) *```$", re.MULTILINE)

COMPILE = f'-Wall -Werror -I"{ROOT}/src" -c "$1" -o "$1.o"'
LINK = f'"$1.o" -o "$1.out" -L"{BUILD}"'
# For each language, a file suffix and the shell command that runs the file $1.
PROGRAMS = {
    "python": ("py", f'"{sys.executable}" "$1"'),
    "minizinc": ("mzn", 'minizinc --solver build/alldiff.msc "$1"'),
    "c": ("c", f'cc -std=c99 {COMPILE} && cc {LINK} -lalldiff -Wl,-rpath,"{BUILD}" && "./$1.out"'),
    "cpp": (
        "cpp",
        f"ccache c++ -std=c++20 {COMPILE} && c++ {LINK} -pthread "
        '-lalldiff_rules -lalldiff_solver -lalldiff_assignment -lalldiff_filter && "./$1.out"',
    ),
}
# A cmake block must be part of a project that tests/packages builds.
CMAKE_PROJECTS = sorted(ROOT.glob("tests/packages/*/CMakeLists.txt"))


@dataclass
class Snippet:
    place: str
    language: str
    code: str
    output: str | None = None


def snippets_in(text, name):
    snippets, end = [], 0
    for block in BLOCK.finditer(text):
        code = re.sub(f"(?m)^{block['indent']}", "", block["code"])
        follows_program = (
            snippets and snippets[-1].language in PROGRAMS and not text[end : block.start()].strip()
        )
        if block["language"] == "text" and follows_program:
            snippets[-1].output = code
        elif block["language"] not in ("sh", "text"):
            line = text.count("\n", 0, block.start()) + 1
            snippets.append(Snippet(f"{name}:{line}", block["language"], code))
        end = block.end()
    return snippets


def shell(command, folder, *arguments):
    environment = os.environ | {
        "PATH": os.pathsep.join([str(BUILD), str(Path(sys.executable).parent), os.environ["PATH"]]),
        "PYTHONPATH": str(BUILD / "python"),
        "HOME": str(folder),
        "CCACHE_DIR": str(BUILD / "snippet-cache"),
    }
    words = ["bash", "-c", command, "bash", *arguments]
    return subprocess.run(
        words, cwd=folder, env=environment, capture_output=True, text=True, timeout=300
    )


def check(snippet, folder):
    """Runs in a mirror of the root, so that the files a snippet writes are thrown away."""
    for entry in ROOT.iterdir():
        (folder / entry.name).symlink_to(entry)
    if snippet.language == "console":
        before, *steps = re.split(r"(?m)^\$ ((?:.*\\\n)*.*)\n", snippet.code)
        assert steps and not before, "a console block starts with a command"
        for command, output in zip(steps[::2], steps[1::2], strict=True):
            done = shell(command, folder)
            # Status 1 is the answer that there is no solution, and comes with words.
            assert done.returncode in ((0, 1) if output else (0,)), done.stderr
            assert done.stdout == output, done.stderr
    elif snippet.language == "cmake":
        lines = {line.strip() for line in snippet.code.splitlines()}
        built = {line.strip() for path in CMAKE_PROJECTS for line in path.read_text().splitlines()}
        assert lines <= built
    else:
        assert snippet.language in PROGRAMS, "no test runs this language; plain text is ```text"
        suffix, command = PROGRAMS[snippet.language]
        (folder / f"snippet.{suffix}").write_text(snippet.code)
        done = shell(command, folder, f"snippet.{suffix}")
        assert done.returncode == 0, done.stderr
        assert snippet.output in (None, done.stdout), done.stdout


@pytest.mark.parametrize(
    "snippet",
    [snippet for page in PAGES for snippet in snippets_in(page.read_text(), page.name)],
    ids=lambda snippet: snippet.place,
)
def test_snippet(snippet, tmp_path):
    check(snippet, tmp_path)


@pytest.mark.parametrize(
    "page",
    [
        "```python\nprint(1)\n```\n\n```text\n2\n```\n",
        "- item\n  ```python\n  1 / 0\n  ```\n",
        "```console\n$ echo a\na\n$ echo b\nc\n```\n",
        "```console\n$ false\n```\n",
        "```cmake\nfind_package(other)\n```\n",
        "```\nunlabelled\n```\n",
    ],
)
def test_a_wrong_snippet_is_caught(page, tmp_path):
    (snippet,) = snippets_in(page, "page")
    with pytest.raises(AssertionError):
        check(snippet, tmp_path)
