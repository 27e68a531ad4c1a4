"""What a terminal or a notebook shows of a solve."""

import math
import sys
from collections.abc import Iterable
from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray

from walras.handle import Iteration

WIDTH, HEIGHT, LEFT, MARGIN = 420, 200, 50, 25  # of the plot, in pixels
MOST_POINTS = 500


def in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


class ProgressLine:
    """One line that is rewritten. `note` may be called by the thread that solves."""

    def __init__(self) -> None:
        self.latest: Iteration | None = None
        self.shown: Iteration | None = None
        self.stream = sys.stdout if in_notebook() else sys.stderr
        self.polled = self.closed = False

    def note(self, row: Iteration) -> None:
        self.latest = row
        if not self.polled and (not self.shown or row.seconds > self.shown.seconds + 0.1):
            self.show()

    def refresh(self) -> None:
        self.polled = True
        self.show()

    def show(self) -> None:
        row = self.latest
        if row and row is not self.shown and not self.closed:
            self.shown = row
            gap = row.gap if math.isnan(row.relative_gap) else row.relative_gap
            self.stream.write(
                f"\riteration {row.iteration:<6} lower {row.lower_bound:<16.9g} "
                f"upper {row.upper_bound:<16.9g} gap {gap:<9.2e} {row.seconds:7.1f} s"
            )
            self.stream.flush()

    def close(self) -> None:
        self.show()
        self.closed = True
        if self.shown:
            self.stream.write("\n")


def cell(value: object) -> str:
    return escape(f"{value:.10g}" if isinstance(value, float) else str(value))


def html_table(rows: Iterable[tuple[str, object]]) -> str:
    lines = (f"<tr><th>{cell(name)}</th><td>{cell(value)}</td></tr>" for name, value in rows)
    return f"<table>{''.join(lines)}</table>"


def convergence_plot(iterations: NDArray[Any], gaps: NDArray[Any]) -> str:
    """The gap on a logarithmic scale, as SVG. It is empty unless two gaps are known."""
    known = np.flatnonzero(np.isfinite(gaps) & (gaps > 0))
    if len(known) < 2:
        return ""
    known = known[np.linspace(0, len(known) - 1, min(len(known), MOST_POINTS)).astype(int)]
    steps, logs = iterations[known], np.log10(gaps[known])
    low, high = math.floor(logs.min()), math.floor(logs.max()) + 1
    right, bottom = WIDTH - MARGIN, HEIGHT - MARGIN
    x = LEFT + (right - LEFT) * (steps - steps[0]) / max(steps[-1] - steps[0], 1)
    y = bottom - (bottom - MARGIN) * (logs - low) / (high - low)
    points = " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x, y, strict=True))
    labels = [
        (LEFT - 4, MARGIN + 4, "end", f"1e{high}"),
        (LEFT - 4, bottom, "end", f"1e{low}"),
        (LEFT, bottom + 16, "middle", f"{steps[0]:.0f}"),
        (right, bottom + 16, "middle", f"{steps[-1]:.0f}"),
        (WIDTH // 2, MARGIN - 10, "middle", "gap by iteration"),
    ]
    return (
        f'<svg width="{WIDTH}" height="{HEIGHT}" role="img" font-size="11" fill="currentColor">'
        f'<path d="M{LEFT} {MARGIN}V{bottom}H{right}" fill="none" stroke="gray"/>'
        f'<polyline points="{points}" fill="none" stroke="#2a7ab9" stroke-width="2"/>'
        + "".join(f'<text x="{a}" y="{b}" text-anchor="{c}">{d}</text>' for a, b, c, d in labels)
        + "</svg>"
    )
