"""Measures how fast model files are read, and tables of results are written and read back.

    cmake --build build --target bench_reading
    python3 bench/reading.py MODEL...

Times are the processor's, the kernel's share included, and the least of several runs. Speeds go by
the size of the unpacked text.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from timing import TOP


def measure(program: Path, model: Path, runs: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        lines = [subprocess.check_output([program, model, folder]) for _ in range(runs)]
    return [min(map(float, column)) for column in zip(*map(bytes.split, lines), strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--program", type=Path, default=TOP / "build/bench_reading")
    given = parser.parse_args()
    print("| File | MB | Seconds | MB/s | Peak MB | Writing, ns a row | Reading back, ns a row |")
    print("|---|" + "--:|" * 6)
    for model in given.models:
        size, rows, peak, reading, writing, back = measure(given.program, model, given.runs)
        per_row = 1e9 / max(rows, 1)
        print(
            f"| {model.name} | {size / 1e6:.1f} | {reading:.3f} | {size / 1e6 / reading:.0f} "
            f"| {peak / 1024:.0f} | {writing * per_row:.0f} | {back * per_row:.0f} |"
        )


if __name__ == "__main__":
    main()
