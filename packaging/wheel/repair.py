"""Turns a wheel that needs this machine's libraries into a manylinux wheel that carries them."""

import argparse
import os
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from icu_data import write_trimmed
from notices import write_notices
from tools import output_of


def unpacked(wheel: Path, folder: Path) -> Path:
    output_of(sys.executable, "-m", "wheel", "unpack", "--dest", folder, wheel)
    (tree,) = folder.iterdir()
    return tree


def stem_of(library: str) -> str:
    """`libzip` for libzip.so.4, and for auditwheel's copy libzip-0123abcd.so.4.0."""
    return re.split(r"(?:-[0-9a-f]{8})?\.so", library)[0]


def libraries_of(program: Path) -> dict[str, Path]:
    """All that the program loads, by their stems."""
    loaded = re.findall(r"(\S+) => (/\S+)", output_of("ldd", program))
    return {stem_of(name): Path(path) for name, path in loaded}


def repair(wheel: Path, destination: Path, options: list[str], scratch: Path) -> None:
    libraries = libraries_of(unpacked(wheel, scratch / "plain") / "alldiff/solver/alldiff")
    (icu := scratch / "icu").mkdir()
    write_trimmed(libraries["libicudata"], icu)
    os.environ["AUDITWHEEL_LD_LIBRARY_PATH"] = str(icu)
    # It is packed again below, so time spent on compression here would be lost.
    options = [*options, "--zip-compression-level=0", f"--wheel-dir={scratch}"]
    output_of(sys.executable, "-m", "auditwheel", "repair", *options, wheel)

    (repaired,) = scratch.glob("*.whl")
    tree = unpacked(repaired, scratch / "repaired")
    carried = [libraries[stem_of(copy.name)] for copy in (tree / "alldiff.libs").iterdir()]
    (metadata,) = tree.glob("*.dist-info")
    write_notices(carried, metadata / "licenses/others")
    destination.mkdir(parents=True, exist_ok=True)
    print(output_of(sys.executable, "-m", "wheel", "pack", "--dest-dir", destination, tree), end="")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path, help="built with ALLDIFF_CLI=ON")
    parser.add_argument("destination", type=Path, help="the folder for the result")
    parser.add_argument("options", nargs=argparse.REMAINDER, help="for auditwheel repair")
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch:
        repair(arguments.wheel, arguments.destination, arguments.options, Path(scratch))


if __name__ == "__main__":
    main()
