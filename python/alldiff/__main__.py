"""Adds this package's solver to MiniZinc's, for the current user, or takes it away."""

import argparse
import sys

from .registration import register, unregister


def main() -> None:
    program = "python -m alldiff" if __name__ == "__main__" else None
    parser = argparse.ArgumentParser(prog=program, description=__doc__)
    parser.add_argument("action", choices=["register", "unregister"])
    adding = parser.parse_args().action == "register"
    try:
        print(f"wrote {register()}" if adding else f"removed {unregister()}")
    except OSError as error:
        sys.exit(f"alldiff: {error}")


if __name__ == "__main__":
    main()
