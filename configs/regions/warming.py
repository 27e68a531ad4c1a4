"""A small climate simulator with invented figures: emissions by decade in, warming by decade out.

It gives no gradients, so Walras takes finite differences."""

import json
import math
import sys

DECADES = range(2030, 2101, 10)
PPM_PER_GTCO2 = 0.128
PREINDUSTRIAL_PPM = 280.0
# Of each pool of airborne carbon: its share of emissions, its lifetime in years, and ppm in 2020.
POOLS = [(0.22, math.inf, 65.0), (0.25, 300.0, 50.0), (0.28, 35.0, 20.0)]
# Of the surface and the deep ocean: K per doubling, response time in years, and K in 2020.
LAYERS = [(1.7, 5.0, 0.95), (1.3, 250.0, 0.15)]


def simulate(emissions: dict[str, float]) -> dict[str, float]:
    """co2_2030 is the mean of the ten years up to 2030, in GtCO2 a year."""
    pools = [ppm for _, _, ppm in POOLS]
    layers = [kelvin for _, _, kelvin in LAYERS]
    outcomes = {}
    for decade in DECADES:
        added = PPM_PER_GTCO2 * emissions[f"co2_{decade}"]
        for _ in range(10):
            for k, (share, lifetime, _) in enumerate(POOLS):
                pools[k] += share * added - pools[k] / lifetime
            doublings = math.log2(1 + sum(pools) / PREINDUSTRIAL_PPM)
            for k, (sensitivity, years, _) in enumerate(LAYERS):
                layers[k] += (sensitivity * doublings - layers[k]) / years
        outcomes[f"warming_{decade}"] = sum(layers)
    return outcomes


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps({"outcomes": simulate(json.loads(line)["quantities"])}), flush=True)
