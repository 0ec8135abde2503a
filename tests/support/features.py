"""The optional libraries that this build has, by their names in configure.ac."""
import re
import unittest

from support import BUILD

HAVE = {name: value == "1" for name, value in re.findall(r"^#define HAVE_(\w+) ([01])$", (BUILD / "config.h").read_text(), flags=re.M)}


def needs(*libraries):
    """Marks a test or a class of them, to be skipped in a build that left out one of the libraries."""
    lacking = [name.lower() for name in libraries if not HAVE[name]]
    return unittest.skipIf(lacking, f"this build leaves out {' and '.join(lacking)}")
