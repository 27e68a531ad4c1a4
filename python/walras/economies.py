"""Regional economies under one climate, from tables; see include/walras/climate.h."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from walras.array_model import ArrayModel
from walras.handle import Outcome
from walras.linear import as_reals
from walras.solution import Solution
from walras.tables import check_columns, column_names, id_list, shaped

Ids = list[Hashable]


class ClimateResult(Solution):
    """`pathways` is the command's table of that name, as a dict of columns that pandas.DataFrame
    takes; empty without a solution. `negishi_weights` go by region, under the policy trade."""

    def __init__(self, outcome: Outcome, scenarios: Ids, regions: Ids, years: Ids) -> None:
        super().__init__(outcome)
        self.negishi_weights = outcome.arrays.get("negishi_weight")
        self.pathways: dict[str, NDArray[Any]] = {}
        if "temperature" not in outcome.arrays:
            return
        shape = len(scenarios), len(regions), len(years)
        keys = {"scenario": scenarios, "region": regions, "year": years}
        for (name, ids), at in zip(keys.items(), np.indices(shape), strict=True):
            self.pathways[name] = np.array(ids)[at.ravel()]
        for name, values in outcome.arrays.items():
            if name != "negishi_weight" and not name.startswith("history."):
                by_region = np.broadcast_to(values.reshape(shape[0], -1, shape[2]), shape)
                self.pathways[name] = by_region.flatten()


class ClimateModel(ArrayModel[ClimateResult]):
    """The tables have the columns of the command's files. `physics` may be a dict of numbers."""

    def __init__(
        self,
        regions: Any,
        paths: Any,
        periods: Any,
        physics: Any,
        scenarios: Any = None,
        **options: object,
    ) -> None:
        tables = {"regions": regions, "paths": paths, "periods": periods, "physics": physics}
        super().__init__("climate", options, scenarios=scenarios, **tables)

    def _give(self, regions: Any, paths: Any, periods: Any, physics: Any, scenarios: Any) -> None:
        if isinstance(physics, Mapping) and "parameter" not in physics:
            physics = {"parameter": list(physics), "value": list(physics.values())}
        self._give_table("physics", physics, "parameter")
        self._give_table("paths", paths, "region")
        cases: Ids = ["default"]
        if scenarios is None:
            self._set("climate_set_table", "scenarios", 0, None, 0, None, None, key="scenarios")
        else:
            cases = self._give_table("scenarios", scenarios, "scenario") or cases
        names = self._give_table("regions", regions, "region")
        self._labels = cases, names, self._give_table("periods", periods, "year")

    def _give_table(self, name: str, table: Any, first: str) -> Ids:
        """Returns the `first` column, which is text unless it has the years."""
        check_columns(name, table, first)
        ids = id_list(first, table[first])
        titles = [each for each in column_names(name, table) if each != first or first == "year"]
        columns = [shaped(f"{name}: {each}", table[each], len(ids)) for each in titles]
        values = np.ascontiguousarray(as_reals(name, columns).T)
        texts = None if first == "year" else [str(each) for each in ids]
        cells = len(ids), texts, len(titles), [str(each) for each in titles], values
        self._set("climate_set_table", name, *cells, key=name)
        return ids

    def _result(self, outcome: Outcome) -> ClimateResult:
        return ClimateResult(outcome, *self._labels)
