"""A linear support vector machine from arrays; see include/walras/svm.h."""

from typing import Any

import numpy as np

from walras.array_model import ArrayModel
from walras.errors import InputError
from walras.handle import Outcome
from walras.linear import as_reals, by_rows, in_order, labelled, labels_of
from walras.solution import Solution
from walras.tables import id_list


class SvmResult(Solution):
    """A score above 0 predicts the second of the `classes`. `multipliers` go by sample."""

    def __init__(self, outcome: Outcome, classes: list[Any], rows: Any, columns: Any) -> None:
        super().__init__(outcome)
        self.classes, self._columns = classes, columns
        self.weights = labelled(outcome.arrays.get("weights"), columns)
        self.intercept = float(outcome.arrays.get("intercept", [np.nan])[0])
        self.multipliers = labelled(outcome.arrays.get("multipliers"), rows)

    def scores(self, samples: Any) -> Any:
        matrix = samples
        if np.ndim(samples) == 2 and not hasattr(samples, "tocsr"):
            matrix = as_reals("samples", in_order("samples", samples, self._columns, "columns"))
        if np.shape(matrix)[1:] != np.shape(self.weights):
            raise InputError(
                f"samples has the shape {np.shape(matrix)}, and weights {np.shape(self.weights)}"
            )
        return labelled(matrix @ np.asarray(self.weights) + self.intercept, labels_of(samples))

    def predict(self, samples: Any) -> Any:
        above = np.asarray(self.scores(samples)) > 0
        return labelled(np.array(self.classes)[above.astype(int)], labels_of(samples))


class SvmModel(ArrayModel[SvmResult]):
    """`samples` has a row for each, and may be sparse. `labels` has two distinct values."""

    def __init__(self, samples: Any, labels: Any, **options: object) -> None:
        super().__init__("svm", options, samples=samples, labels=labels)

    def _give(self, samples: Any, labels: Any) -> None:
        (count, features), *entries = by_rows("samples", samples)
        rows = labels_of(samples)
        listed = id_list("labels", in_order("labels", labels, rows), count)
        distinct: set[Any] = set(listed)
        if len(distinct) != 2:
            raise InputError(f"found {len(distinct)} distinct labels, expected two")
        classes = sorted(distinct, key=lambda each: (isinstance(each, str), each))
        signs = np.array([1 if each == classes[1] else -1 for each in listed], dtype=np.intc)
        self._set("svm_set_samples", int(count), int(features), *entries, signs)
        self._labels = classes, rows, labels_of(samples, "columns")

    def _result(self, outcome: Outcome) -> SvmResult:
        return SvmResult(outcome, *self._labels)
