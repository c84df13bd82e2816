"""Our domain filter inside Gecode, against Gecode's own on the same search tree."""

import subprocess
from pathlib import Path

PROGRAM = Path(__file__).resolve().parent.parent / "build" / "gecode_propagator"
FAILURES_BY_ORDER = {30: 20_000, 50: 10_000, 80: 2_000, 120: 500}

if __name__ == "__main__":
    print(
        "| Order | Nodes | Failures | Gecode's | Ours | Ratio |\n|--:|--:|--:|--:|--:|--:|",
        flush=True,
    )
    for order, failures in FAILURES_BY_ORDER.items():
        subprocess.run([PROGRAM, str(order), str(failures)], check=True)
