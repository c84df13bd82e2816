"""Plain search beside Gecode, with strengths and search fixed so that both walk one tree."""

from pathlib import Path

import families
from runs import ALLDIFF, GECODE, heading, row, run

CASES = [
    ("domain", families.quasigroup(33, 3), "first_fail", False),
    ("domain", families.sudoku(5, 0.45, 5), "first_fail", False),
    ("domain", families.queens(12), "first_fail", True),
    ("domain", families.langford(11), "first_fail", True),
    ("domain", families.completion(66, 0, 3700, 1), "first_fail", False),
    ("domain", families.queens(400), "first_fail", False),
    ("bounds", families.golomb(10, 54), "input_order", False),
    ("value", families.queens(12), "first_fail", True),
]


def vector_paths() -> list[str]:
    flags = Path("/proc/cpuinfo").read_text().split()
    needs = {"avx512": "avx512bw", "avx2": "avx2"}
    return [*(path for path, flag in needs.items() if flag in flags), "portable"]


def main() -> None:
    paths = vector_paths()
    heading("Instance", "Level", "Failures", "Gecode", *(f"Speed-up, {path}" for path in paths))
    for level, instance, order, counting in CASES:
        text = families.flatzinc(instance, level, order)
        flags = ["-a"] if counting else []
        theirs = run([GECODE, *flags], text)
        ours = [
            run([ALLDIFF, "--no-learning", *flags], text, {"ALLDIFF_SIMD": path}) for path in paths
        ]
        for own in ours:
            if (own.statistic("failures"), own.last_solution) != (
                theirs.statistic("failures"),
                theirs.last_solution,
            ):
                raise SystemExit(f"{instance.name}: the trees differ")
        ratios = [f"{theirs.seconds / own.seconds:.1f}" for own in ours]
        row(
            instance.name,
            level,
            int(theirs.statistic("failures")),
            f"{theirs.seconds:.2f} s",
            *ratios,
        )


if __name__ == "__main__":
    main()
