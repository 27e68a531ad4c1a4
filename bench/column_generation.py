"""The baseline for `flow`: path column generation on HiGHS, for a planar or grid file.

It is built for speed. The LP is warm-started from its last basis. Each commodity's first path is
substituted out, so that a column is a shift away from it, and a commodity gets a row only once it
has such a column. Capacity rows are added when they are violated, and columns that stay dear are
dropped. Shortest paths are SciPy's compiled Dijkstra, traced for all commodities at once.
"""

import argparse
import json
import time
from pathlib import Path

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

Reals = NDArray[np.float64]
Indices = NDArray[np.int64]

METHODS: dict[str, dict[str, int | str]] = {
    "dual": {"simplex_strategy": 1},
    "primal": {"simplex_strategy": 4},
    "devex": {"simplex_strategy": 1, "simplex_dual_edge_weight_strategy": 1},
    "ipm": {"solver": "ipm", "run_crossover": "off"},
}


class Network:
    def __init__(self, path: Path) -> None:
        numbers = np.array(path.read_text().split(), dtype=float)
        self.nodes, self.links, _ = numbers[:3].astype(int)
        links = numbers[3 : 3 + 4 * self.links].reshape(-1, 4).T
        pairs = numbers[3 + 4 * self.links :].reshape(-1, 3).T
        self.tail, self.head = links[:2].astype(int) - 1
        self.cost, self.capacity = links[2:]
        self.origins, self.origin_of = np.unique(pairs[0].astype(int) - 1, return_inverse=True)
        self.destination, self.demand = pairs[1].astype(int) - 1, pairs[2]
        self.link_between = np.zeros((self.nodes, self.nodes), dtype=np.int32)
        self.link_between[self.tail, self.head] = np.arange(self.links)

    def search(self, length: Reals) -> Reals:
        graph = sparse.csr_array((length, (self.tail, self.head)), shape=(self.nodes, self.nodes))
        distance, self.before = dijkstra(graph, indices=self.origins, return_predecessors=True)
        return np.asarray(distance[self.origin_of, self.destination])

    def paths(self, commodities: Indices) -> sparse.csc_array:
        """The last search's paths, as a links-by-commodities matrix."""
        links, columns = [], []
        column, at = np.arange(len(commodities)), self.destination[commodities]
        while len(column):
            before = self.before[self.origin_of[commodities[column]], at]
            going = before >= 0
            links.append(self.link_between[before[going], at[going]])
            column, at = column[going], before[going]
            columns.append(column)
        entries = (np.concatenate(links), np.concatenate(columns))
        return sparse.csc_array(
            (np.ones(len(entries[0])), entries), shape=(self.links, len(commodities))
        )


class Master:
    """The LP. Its columns are shifts, or overflows of a capacity at a penalty."""

    def __init__(self, net: Network, method: str) -> None:
        self.net = net
        self.lp = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in {"output_flag": False, **METHODS[method]}.items():
            self.lp.setOptionValue(name, value)
        net.search(net.cost)
        self.first = net.paths(np.arange(len(net.demand)))
        self.base = self.first @ net.demand
        self.shifts = sparse.csc_array((net.links, 0))  # by LP column; empty for an overflow
        self.overflow = np.zeros(0, dtype=bool)
        self.idle = np.zeros(0, dtype=int)
        self.link_row = np.full(net.links, -1)
        self.commodity_row = np.full(len(net.demand), -1)
        self.penalty = float(net.cost.mean())

    def add_rows(self, upper: Reals, entries: sparse.csr_array) -> Indices:
        first, lower = self.lp.getNumRow(), np.full(len(upper), -np.inf)
        self.lp.addRows(
            len(upper), lower, upper, entries.nnz, entries.indptr, entries.indices, entries.data
        )
        return np.arange(first, first + len(upper))

    def add_columns(
        self, cost: Reals, most: Reals, entries: sparse.csc_array, shifts: sparse.csc_array
    ) -> None:
        # Bounds that never bind keep the basis dual feasible, which spares the simplex a phase.
        bounds = np.zeros(len(cost)), 2 * most
        self.lp.addCols(
            len(cost), cost, *bounds, entries.nnz, entries.indptr, entries.indices, entries.data
        )
        self.shifts = sparse.hstack([self.shifts, shifts], format="csc")
        self.overflow = np.append(self.overflow, np.diff(shifts.indptr) == 0)
        self.idle = np.append(self.idle, np.zeros(len(cost), dtype=int))

    def selection(self, rows: Indices) -> sparse.csc_array:
        """A column with a single 1 for each of these LP rows; an empty one for row -1."""
        have = np.flatnonzero(rows >= 0)
        shape = (self.lp.getNumRow(), len(rows))
        return sparse.csc_array((np.ones(len(have)), (rows[have], have)), shape=shape)

    def add_capacities(self, links: Indices) -> None:
        rows = self.add_rows((self.net.capacity - self.base)[links], self.shifts.tocsr()[links])
        self.link_row[links] = rows
        nothing = sparse.csc_array((self.net.links, len(links)))
        most = np.full(len(links), self.net.demand.sum())
        self.add_columns(np.full(len(links), self.penalty), most, -self.selection(rows), nothing)

    def add_paths(self, commodities: Indices) -> None:
        new = commodities[self.commodity_row[commodities] < 0]
        self.commodity_row[new] = self.add_rows(
            self.net.demand[new], sparse.csr_array((len(new), 1))
        )
        shifts = self.net.paths(commodities) - self.first[:, commodities]
        entries = self.selection(self.link_row) @ shifts + self.selection(
            self.commodity_row[commodities]
        )
        self.add_columns(
            self.net.cost @ shifts, self.net.demand[commodities], entries.tocsc(), shifts
        )

    def raise_penalty(self, factor: float) -> None:
        self.penalty *= factor
        columns = np.flatnonzero(self.overflow)
        self.lp.changeColsCost(len(columns), columns, np.full(len(columns), self.penalty))

    def solve(self) -> tuple[Reals, Reals, Reals]:
        """The link flows, the links' prices, and what each commodity pays now."""
        self.lp.run()
        solution = self.lp.getSolution()
        flow = self.base + self.shifts @ np.array(solution.col_value)
        duals = np.append(np.minimum(solution.row_dual, 0), 0)
        price = -duals[self.link_row]
        paid = (self.net.cost + price) @ self.first + duals[self.commodity_row]

        self.idle = np.where(
            (np.array(solution.col_dual) > 1e-6) & ~self.overflow, self.idle + 1, 0
        )
        kept = self.idle < 3
        self.lp.deleteCols(int((~kept).sum()), np.flatnonzero(~kept))
        self.shifts, self.overflow, self.idle = (
            self.shifts[:, kept],
            self.overflow[kept],
            self.idle[kept],
        )
        return flow, price, paid


def solve(options: argparse.Namespace) -> dict[str, float]:
    began = time.perf_counter()
    net = Network(options.file)
    master = Master(net, options.method)
    flow, lower, iterations, searching = master.base, -np.inf, 0, 0.0
    while True:
        iterations += 1
        over = flow > net.capacity * (1 + 1e-9)
        if (over & (master.link_row >= 0)).any():
            master.raise_penalty(options.growth)
        master.add_capacities(np.flatnonzero(over & (master.link_row < 0)))
        flow, price, paid = master.solve()

        start = time.perf_counter()
        distance = net.search(net.cost + price)
        searching += time.perf_counter() - start
        lower = max(lower, net.demand @ distance - net.capacity @ price)
        upper = net.cost @ flow if (flow <= net.capacity * (1 + 1e-9)).all() else np.inf
        seconds = time.perf_counter() - began
        if upper - lower <= options.gap * lower or seconds > options.time_limit:
            return {
                "lower_bound": lower,
                "objective": upper,
                "gap": (upper - lower) / lower,
                "seconds": seconds,
                "iterations": iterations,
                "shortest_path_seconds": searching,
            }
        better = np.flatnonzero(distance < paid * (1 - 1e-9))
        if len(better):
            savings = (net.demand * (paid - distance))[better]
            master.add_paths(np.sort(better[np.argsort(-savings)[: options.batch]]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--gap", type=float, default=1e-6)
    parser.add_argument("--method", choices=METHODS, default="devex")
    parser.add_argument("--growth", type=float, default=2, help="of the penalty on overflows")
    parser.add_argument("--batch", type=int, default=1000, help="the most new paths per LP")
    parser.add_argument("--time-limit", type=float, default=np.inf, help="checked after each LP")
    print(json.dumps(solve(parser.parse_args())))


if __name__ == "__main__":
    main()
