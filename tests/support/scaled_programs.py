"""Writes invented LPs in wild units and with huge penalties, and judges what a command makes of
them. HiGHS solves each in its natural units, where it is reliable."""

import json
import random
import subprocess
from math import inf

from couplings import invent_linear
from harness import command, environment
from programs import COST, SIDE, invent_blocks, invent_stochastic

EXIT_CODES = {"optimal": 0, "dual_optimal": 0, "infeasible": 3, "unbounded": 3, "stalled": 4}
SOLVED = ["optimal", "dual_optimal"]


class WildUnits:
    """Each row and column has a power of ten, so that entries lie between 1e-6 and 1e9. Half of the
    models have penalties on shortfalls, of up to 1e12. `whole` columns keep their units."""

    def __init__(self, seed, whole=lambda column: False):
        chance = random.Random(f"units {seed}")
        self.seed, self.whole = seed, whole
        self.least, self.most = chance.choice([(0, 0), (-1, 2), (-3, 4), (-3, 4)])
        self.objective = chance.choice([0, 0, chance.randint(-3, 4)])
        self.penalised_share = chance.choice([0, 0, 0.3, 1])
        exponent = chance.choice([6, 9, 12, 12]) - max(0, self.objective)
        self.penalty = 10**exponent if self.penalised_share else 20

    def exponent(self, name):
        if name == COST:
            return self.objective
        if name == SIDE or name.startswith("s") or self.whole(name):
            return 0
        return random.Random(f"{name} {self.seed}").randint(self.least, self.most)

    def of_objective(self, optimum):
        return optimum if isinstance(optimum, str) else optimum * 10**self.objective

    def convert(self, column, row, value):
        own = self.exponent(column)
        power = -own if row in ("LO", "UP") else own + self.exponent(row)
        return value if abs(value) == inf else float(f"{value:.1f}e{power}")


def invent(family, seed, folder):
    """Writes the files. Returns the command's words, and the optimum or the lack of one."""
    units = WildUnits(seed)
    if family == "couple":
        path, optimum = invent_linear(seed, folder, units)
    elif family == "stochastic":
        path = folder / "model.cor"
        optimum = invent_stochastic(seed, ["real"] * (2 + seed % 2), folder, units).optimum()
    else:
        path, optimum = folder / "model.mps", invent_blocks(seed, "real", folder, units).optimum()
    return [family, path], units.of_objective(optimum)


def run(*words, ranks=0):
    return subprocess.run(
        command(*words, ranks=ranks),
        env=environment(ranks),
        capture_output=True,
        text=True,
        timeout=120,
    )


def judge(words, optimum, out, ranks=0):
    """The summary, and what is wrong with the run or None. To stall is not wrong."""
    done = run(*words, "--json", "--quiet", "--out", out, ranks=ranks)
    if not done.stdout:
        return {"status": "failed"}, f"exit {done.returncode}: {done.stderr}"
    summary = json.loads(done.stdout)
    status, objective = summary["status"], summary["objective"]
    if done.returncode != EXIT_CODES.get(status):
        return summary, f"{status} with exit {done.returncode}"
    if status not in ("stalled", *([optimum] if isinstance(optimum, str) else SOLVED)):
        return summary, f"{status} at {objective}, but HiGHS finds {optimum}"
    lower, upper = summary["lower_bound"], summary["upper_bound"]
    if isinstance(optimum, str):
        return summary, None if None in (lower, upper) else f"two bounds, but it is {optimum}"
    size = max(1, abs(optimum))
    lower, upper = -inf if lower is None else lower, inf if upper is None else upper
    if lower > optimum + 1e-7 * size or upper < optimum - 1e-7 * size:
        return summary, f"the bounds {lower} and {upper} cut off {optimum}"
    if status == "optimal" and abs(objective - optimum) > 1.1e-6 * size:
        return summary, f"optimal at {objective}, but HiGHS finds {optimum}"
    checked = run("verify", out) if objective is not None else None
    return summary, checked.stderr if checked and checked.returncode else None
