"""A climate model's tables as one Pyomo program, solved by Ipopt."""

import csv
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyomo.environ as pyo

Row = dict[str, Any]


def read(path: Path) -> list[Row]:
    lines = (line for line in path.read_text().splitlines() if not line.startswith("#"))
    names = "region", "parameter"
    rows = csv.DictReader(lines)
    return [{k: v if k in names else float(v) for k, v in row.items() if v} for row in rows]


@dataclass
class Policy:
    repeats: bool = False
    damage: bool = True
    temperature_limit: float | None = None
    carbon_budget: float | None = None


class Program:
    """Each economic variable is a share of its value on a plain path, which scales the program."""

    def __init__(self, folder: Path, policy: Policy) -> None:
        self.policy, self.periods = policy, read(folder / "periods.csv")
        self.step = self.periods[1]["year"] - self.periods[0]["year"]
        self.count = len(self.periods) - policy.repeats
        self.model = m = pyo.ConcreteModel()
        m.rules, m.unknowns = pyo.ConstraintList(), pyo.VarList()
        m.warming = pyo.Var(range(self.count), bounds=(0, policy.temperature_limit), initialize=1)
        self.emitted: list[list[Any]] = [[] for _ in range(self.count)]
        paths: dict[str, list[Row]] = {}
        for row in read(folder / "paths.csv"):
            paths.setdefault(row["region"], []).append(row)
        regions = read(folder / "regions.csv")
        m.loss = pyo.Objective(expr=-sum(self.add_region(r, paths[r["region"]]) for r in regions))
        self.add_climate({row["parameter"]: row["value"] for row in read(folder / "physics.csv")})

    def unknown(self, start: float, least: float | None = None, most: float | None = None) -> Any:
        if least is not None and least == most:
            return least
        variable = self.model.unknowns.add()
        variable.value, variable.lower, variable.upper = start, least, most
        return variable

    def defined(self, value: Any, least: float | None = None) -> Any:
        size = abs(pyo.value(value)) + 1e-3
        variable = self.unknown(pyo.value(value) / size, least)
        self.model.rules.add(variable == value / size)
        return size * variable

    def utility(self, region: Row, path: list[Row], t: int, consumption: Any) -> Any:
        heads, power = path[t]["population"], 1 - region["elasticity"]
        each = 1000 * consumption / heads
        worth = self.step * region["welfare_scale"] * path[t].get("welfare_weight", 1) * heads
        discount = (1 + region["time_preference"]) ** (-self.step * t)
        return worth * discount * (((each**power - 1) / power if power else pyo.log(each)) - 1)

    def add_region(self, region: Row, path: list[Row]) -> Any:
        capital, share = region["capital"], region["capital_share"]
        terms = [region.get("welfare_shift", 0)]
        for t, row in enumerate(path[: self.count]):
            saved = self.unknown(0.25, row.get("savings_min", 0), row.get("savings_max", 1))
            control = self.unknown(0.9, row.get("control_min", 0), row.get("control_max", 1))
            gross = row["productivity"] * (row["population"] / 1000) ** (1 - share) * capital**share
            warming, damage = self.model.warming[t], row.get("other_damage", 0)
            if self.policy.damage:
                damage += region.get("damage_linear", 0) * warming
                damage += region["damage_factor"] * warming ** region.get("damage_exponent", 2)
            abatement = row["abatement_cost"] * control ** region["abatement_exponent"]
            output = self.defined(gross * (1 - damage / (1 + damage**10) - abatement), 1e-6)
            consumption = self.defined((1 - saved) * output, 1e-6)
            industry = row["intensity"] * gross * (1 - control)
            self.emitted[t].append(industry + row.get("land_emissions", 0))
            survivors = (1 - region["depreciation"]) ** self.step * capital
            capital = self.defined(survivors + self.step * saved * output, 1e-6)
            terms.append(self.utility(region, path, t, consumption))
        if self.policy.repeats:
            forever = 1 - (1 + region["time_preference"]) ** -self.step
            terms.append(self.utility(region, path, self.count, consumption) / forever)
        return sum(terms)

    def add_climate(self, p: Row) -> None:
        air, upper, deep = p["carbon"], p["upper_carbon"], p["deep_carbon"]
        warming, ocean, total = self.model.warming, p["ocean_temperature"], 0
        for t in range(self.count):
            emissions = self.step * self.defined(sum(self.emitted[t]))
            if self.policy.carbon_budget:
                total = self.defined(total + emissions)
                self.model.rules.add(total <= self.policy.carbon_budget)
            down = p["air_to_upper"] * air - p["upper_to_air"] * upper
            deeper = p["upper_to_deep"] * upper - p["deep_to_upper"] * deep
            later = self.defined(air - down + emissions / 3.666, 1e-3)
            later = p.get("second_carbon", later) if t == 0 else later
            felt = air + p.get("forcing_lead", 0) * (later - air)
            forcing = p["doubling_forcing"] * pyo.log(felt / p["preindustrial_carbon"]) / pyo.log(2)
            air, upper, deep = (
                later,
                self.defined(upper + down - deeper),
                self.defined(deep + deeper),
            )
            if t == 0:
                warming[0].fix(p["temperature"])
                continue
            before = warming[t - 1]
            forcing += self.periods[t]["other_forcing"]
            lost = p["doubling_forcing"] / p["sensitivity"] * before
            now = before + p["warming_speed"] * (
                forcing - lost - p["heat_exchange"] * (before - ocean)
            )
            self.model.rules.add(
                warming[t] == (p.get("second_temperature", now) if t == 1 else now)
            )
            ocean = self.defined(ocean + p["ocean_speed"] * (before - ocean))


@dataclass
class Solution:
    welfare: float
    temperatures: list[float]
    iterations: int
    seconds: float


def solve(folder: Path, policy: Policy, ipopt: str, **options: object) -> Solution:
    """The time is Ipopt's own, without the building of the model and the reading of its file."""
    model, solver = Program(folder, policy).model, pyo.SolverFactory("ipopt", executable=ipopt)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "ipopt.log")
        found = solver.solve(model, options={"bound_relax_factor": 0, **options}, logfile=str(path))
        log = path.read_text()
    pyo.assert_optimal_termination(found)
    return Solution(
        -pyo.value(model.loss),
        [each.value for each in model.warming.values()],
        int(re.findall(r"Number of Iterations\.+: (\d+)", log)[0]),
        sum(map(float, re.findall(r"Total (?:seconds|CPU secs) in .*= +(\S+)", log))),
    )
