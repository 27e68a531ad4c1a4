"""A made-up PyPSA network: a windy and a sunny island, a cable, and a cap on emissions."""

import numpy as np
import pypsa

HOURS_A_YEAR = 8760


def islands(cap: float, hours: int = 48) -> pypsa.Network:
    """`cap` is in tonnes of CO2 a year."""
    hour = np.arange(hours)
    daylight = np.sin(2 * np.pi * (hour - 6) / 24)
    n = pypsa.Network()
    n.set_snapshots(hour)
    n.snapshot_weightings[["objective", "generators"]] = HOURS_A_YEAR / hours
    n.add("Carrier", ["AC", "wind", "solar", "battery", "gas"], co2_emissions=[0, 0, 0, 0, 0.2])
    n.add("Bus", ["north", "south"], carrier="AC")
    n.add("Load", "north", bus="north", p_set=60 + 10 * daylight)
    n.add("Load", "south", bus="south", p_set=90 + 25 * daylight)
    for carrier, bus, yearly, marginal, efficiency, available in [
        ("wind", "north", 170_000, 0, 1, 0.35 + 0.3 * np.sin(hour / 5)),
        ("solar", "south", 120_000, 0, 1, daylight.clip(0).round(4)),
        ("gas", "south", 45_000, 55, 0.4, 1),
    ]:
        plant: dict[str, object] = {
            "capital_cost": yearly,
            "marginal_cost": marginal,
            "efficiency": efficiency,
        }
        plant |= {"p_max_pu": available, "p_nom_extendable": True}
        n.add("Generator", carrier, bus=bus, carrier=carrier, **plant)
    store = {"max_hours": 4, "efficiency_store": 0.9, "cyclic_state_of_charge": True}
    store |= {"capital_cost": 80_000, "p_nom_extendable": True}
    n.add("StorageUnit", "battery", bus="south", carrier="battery", **store)
    n.add("Link", "cable", bus0="north", bus1="south", carrier="AC", p_nom=80, p_min_pu=-1)
    n.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", sense="<=", constant=cap)
    return n
