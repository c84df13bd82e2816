#!/usr/bin/env python
"""The command alldiff: starts the program in the package, without the wait of importing that."""

import os
import sys
from importlib.util import find_spec

package = find_spec("alldiff")
if package is None or package.origin is None:
    sys.exit(f"alldiff: {sys.executable} no longer has the package alldiff; install it again")
os.execv(os.path.join(os.path.dirname(package.origin), "solver", "alldiff"), sys.argv)
