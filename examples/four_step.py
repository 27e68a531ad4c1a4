"""A four-step travel model with feedback, on an invented town.

Trips are generated, distributed by a gravity model, split between car and bus, and assigned. The
congested times then go back into the distribution, until the trips agree with their own times.
"""

import numpy as np
from numpy.typing import NDArray

import walras

Matrix = NDArray[np.float64]
SIDE = 9  # the streets form a grid of 9 by 9 crossings, a kilometre apart

crossings = [(x, y) for x in range(SIDE) for y in range(SIDE)]
streets = [(a, b) for a in crossings for b in crossings if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
main_road = np.array([a[0] == b[0] == 4 or a[1] == b[1] == 4 for a, b in streets])
links = {
    "from": [a for a, _ in streets],
    "to": [b for _, b in streets],
    "capacity": np.where(main_road, 1800, 600),
    "free_flow_time": np.where(main_road, 1.0, 1.8),
    "length": 1.0,
}
zones = [(x, y) for x, y in crossings if x % 2 == y % 2 == 0]
roads = walras.TrafficModel(links, zones)

# 1. Generation: people live everywhere, and work mostly near the centre.
homes = np.random.default_rng(1).uniform(1000, 2500, len(zones))
jobs = np.exp(-np.linalg.norm(np.array(zones) - 4, axis=1) / 2.5)
jobs *= homes.sum() / jobs.sum()
empty = roads.skims()
bus_time = 12 + 2.5 * empty["distance"]


def car_trips(car_time: Matrix) -> Matrix:
    by_car, by_bus = np.exp(-0.12 * car_time), np.exp(-0.12 * bus_time)
    # 2. Distribution, by the two modes' joint cost, balanced to the homes and the jobs.
    trips = (by_car + by_bus) ** 0.8
    for _ in range(50):
        trips *= (homes / trips.sum(axis=1))[:, None]
        trips *= jobs / trips.sum(axis=0)
    # 3. Mode choice, by a logit model.
    return np.asarray(trips * by_car / (by_car + by_bus))


cars = car_trips(empty["time"])
for loop in range(1, 61):
    # 4. Assignment. Each starts from the routes of the last.
    result = roads.assign(cars, gap=1e-6)
    wanted = car_trips(roads.skims()["time"])
    change = np.abs(wanted - cars).sum() / cars.sum()
    print(
        f"loop {loop}: {cars.sum():.0f} cars, {result.summary['iterations']} iterations, "
        f"trips off by {change:.2%}"
    )
    if change < 1e-3:
        break
    cars += 0.4 * (wanted - cars)

assert change < 1e-3
# Wardrop's principle: the time spent on the links is that of all trips on their shortest paths.
assert np.isclose(result.flows @ result.times, (cars * roads.skims()["time"]).sum(), rtol=2e-6)
assert cars.sum() < car_trips(empty["time"]).sum()  # congestion has moved some people to the bus
