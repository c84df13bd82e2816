"""Cuts ICU's data, most of which is locales and dictionaries, down to what the command reads."""

from pathlib import Path

from tools import output_of

# Every code page with its names, for --encoding; and the folding by which names are compared.
KEPT = (".cnv", "cnvalias.icu", "nfkc_cf.nrm")


def write_trimmed(library: Path, folder: Path) -> None:
    """Writes into `folder` a stand-in for `library`, which is a libicudata.so."""
    version = library.name.split(".")[2]
    data = folder / f"icudt{version}l.dat"
    output_of("objcopy", "--output-target=binary", "--only-section=.rodata", library, data)
    items = output_of("icupkg", "--list", data).split()
    unwanted = folder / "unwanted.txt"
    unwanted.write_text("".join(f"{item}\n" for item in items if not item.endswith(KEPT)))
    output_of("icupkg", "--remove", unwanted, data)
    output_of("genccode", "--assembly", "gcc", "-e", f"icudt{version}", "-d", folder, data)
    (source,) = folder.glob("*.[sS]")
    name = f"libicudata.so.{version}"
    output_of("cc", "-shared", f"-Wl,-soname,{name}", source, "-o", folder / name)
