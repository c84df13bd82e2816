"""Runs the programs that the repair needs."""

import os
import subprocess
import sysconfig
from pathlib import Path


def output_of(*words: str | Path) -> str:
    # patchelf is in this Python's environment, and Debian keeps ICU's tools in /usr/sbin.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"], "/usr/sbin"])
    return subprocess.check_output(words, text=True, env=os.environ | {"PATH": path})
