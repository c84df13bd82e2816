"""Gathers the licences of other people's code in a wheel, from the packages that supplied it."""

import platform
import re
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path

from tools import output_of

# Libraries that are all headers, and so leave no file in the wheel.
HEADERS = [Path("/usr/include/CLI/CLI.hpp"), Path("/usr/include/nlohmann/json.hpp")]
COMMON_LICENCES = Path("/usr/share/common-licenses")

PREFACE = """\
Besides alldiff, this wheel holds the code below. Each folder here has the licence of one part.
The shared libraries in alldiff.libs can be replaced by your own builds. They are those of
{system}, which publishes their source under these names and versions.
Only their file names and search paths are changed, and ICU's data is cut down.

"""


@dataclass
class Part:
    name: str
    version: str
    texts: dict[str, bytes]  # by file name


def _read(files: Iterable[Path]) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in files}


def _debian_part(file: Path) -> Part:
    # The package may list the file under /lib, which is a link to /usr/lib.
    owners = output_of("dpkg-query", "--search", f"*/{file.parent.name}/{file.name}")
    package = owners.partition(": ")[0]
    source = "--showformat=${source:Package} ${source:Version}"
    name, version = output_of("dpkg-query", "--show", source, package).split()
    notice = Path("/usr/share/doc", package.partition(":")[0], "copyright")
    # Debian's notices only name the long licences, by their path or in a field.
    named = r"(?:common-licenses/|License: )([\w.-]*\w)"
    cited = [COMMON_LICENCES / name for name in re.findall(named, notice.read_text("latin-1"))]
    return Part(name, version, _read([notice, *filter(Path.is_file, cited)]))


def _rpm_part(file: Path) -> Part:
    source = "--queryformat=%{NAME} %{VERSION}-%{RELEASE}"
    name, version = output_of("rpm", "--query", source, "--file", file).split()
    files = output_of("rpm", "--query", "--licensefiles", name).splitlines()
    return Part(name, version, _read(map(Path, files)))


def _nanobind_part() -> Part:
    nanobind = distribution("nanobind")
    files = {file.name: Path(file.locate()) for file in nanobind.files or []}
    # The hash table that nanobind includes has its licence in its first comment.
    table = files["robin_map.h"].read_bytes().partition(b"#ifndef")[0]
    return Part("nanobind", nanobind.version, _read([files["LICENSE"]]) | {"robin_map": table})


def write_notices(libraries: list[Path], folder: Path) -> None:
    """Fills `folder` for a wheel that carries copies of these libraries of the system."""
    part_with = _debian_part if shutil.which("dpkg-query") else _rpm_part
    found = [*(part_with(file.resolve()) for file in libraries + HEADERS), _nanobind_part()]
    parts = {part.name: part for part in found}
    for part in parts.values():
        if not part.texts:
            raise FileNotFoundError(f"the package {part.name} has installed no licence")
        (folder / part.name).mkdir(parents=True)
        for name, text in part.texts.items():
            (folder / part.name / name).write_bytes(text)
    listed = "".join(f"{name} {parts[name].version}\n" for name in sorted(parts))
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    (folder / "README").write_text(PREFACE.format(system=system) + listed)
