"""The walras command."""

import os
import sys

from walras.native import PROGRAM


def main() -> None:
    os.execv(PROGRAM, ["walras", *sys.argv[1:]])


if __name__ == "__main__":
    main()
