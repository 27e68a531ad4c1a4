"""What the result of every family's model has."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from walras.display import convergence_plot, html_table
from walras.handle import Outcome

SHOWN = ["status", "cause", "objective", "lower_bound", "upper_bound", "gap", "relative_gap"]
SHOWN += ["method", "iterations", "ranks"]


class Solution:
    """`summary` has the keys of summary.json, and `history` the bounds and gaps by iteration."""

    def __init__(self, outcome: Outcome) -> None:
        self.status = outcome.status
        self.summary: dict[str, Any] = outcome.summary or {}
        self.objective: float | None = self.summary["objective"]
        self.history: dict[str, NDArray[Any]] = {
            name.removeprefix("history."): array
            for name, array in outcome.arrays.items()
            if name.startswith("history.")
        }

    def __repr__(self) -> str:
        return f"{type(self).__name__}(status={self.status!r}, objective={self.objective!r})"

    def _rows(self) -> list[tuple[str, object]]:
        """Of the notebook's table. A family may add its own."""
        rows = [(key, self.summary[key]) for key in SHOWN if self.summary.get(key) is not None]
        return [*rows, ("seconds", round(self.summary["seconds"]["total"], 3))]

    def _repr_html_(self) -> str:
        relative = self.history["relative_gap"]
        gaps = relative if np.isfinite(relative).any() else self.history["gap"]
        parts = html_table(self._rows()) + convergence_plot(self.history["iteration"], gaps)
        return f'<div style="display:flex;flex-wrap:wrap;gap:2em;align-items:center">{parts}</div>'
