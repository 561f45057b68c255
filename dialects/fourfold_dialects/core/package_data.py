"""The data files that ship inside the packages."""

import os
import sys
from typing import Any


def read_package_data(package: str, name: str) -> str:
    """`importlib.resources` and `pkgutil` do the same, but take longer to import than a small check runs."""
    module = sys.modules[package]
    loader: Any = module.__loader__
    data: bytes = loader.get_data(os.path.join(module.__path__[0], name))
    return data.decode()
