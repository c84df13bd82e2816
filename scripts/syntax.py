"""Has the compiler and flags given as arguments read all of src/, with warnings as errors."""

import os
import sys

from lint import ROOT, project_files, run_all, units_of

CHECKS = ["-fsyntax-only", "-Wall", "-Wextra", "-Wshadow", "-Wpedantic", "-Werror"]


def main(compiler: list[str]) -> int:
    os.chdir(ROOT)
    units = units_of(project_files(["src"], ".cpp"), ROOT / "build/syntax")
    results = run_all([[*compiler, *CHECKS, *flags, unit] for unit, flags in units])
    print(f"syntax: {results.count(False)} of {len(results)} units have faults")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
