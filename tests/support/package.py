"""The Python package, as the build folder has it: `from package import walras`."""

import sys
from pathlib import Path

import pytest
from harness import PROGRAM, SANITIZED

if SANITIZED:
    pytest.skip("Python cannot load a library with sanitizers", allow_module_level=True)

PACKAGE_PATH = str(Path(PROGRAM).parent / "python")
sys.path.insert(0, PACKAGE_PATH)

import walras  # noqa: E402

__all__ = ["PACKAGE_PATH", "walras"]
