"""FaIR 2 as a simulator, with CO2 alone. The past is a smooth rise to 40 GtCO2 a year in 2020, and
the ocean's figures are round ones of the usual size: an example, not a calibration."""

import json
import sys

import numpy as np
from fair.fair import FAIR
from fair.interface import fill, initialise
from fair.io import read_properties

FIRST_YEAR, DECADES = 1850, range(2030, 2101, 10)
PAST = 40 * np.exp((np.arange(FIRST_YEAR, 2020) - 2019) / 58)


def simulate(emissions: dict[str, float]) -> dict[str, float]:
    model = FAIR(ghg_method="myhre1998")
    model.define_time(FIRST_YEAR, DECADES[-1], 1)
    model.define_scenarios(["coupled"])
    model.define_configs(["example"])
    species, properties = read_properties(species=["CO2"])
    properties["CO2"]["input_mode"] = "emissions"
    model.define_species(species, properties)
    model.allocate()
    model.fill_species_configs()
    fill(model.climate_configs["ocean_heat_capacity"], [5, 15, 80], config="example")
    fill(model.climate_configs["ocean_heat_transfer"], [1.2, 2, 0.8], config="example")
    fill(model.climate_configs["deep_ocean_efficacy"], 1.2, config="example")

    future = np.repeat([emissions[f"co2_{decade}"] for decade in DECADES], 10)
    fill(model.emissions, np.concatenate([PAST, future])[:, None, None], specie="CO2")
    initialise(model.concentration, model.species_configs["baseline_concentration"])
    for state in ("forcing", "temperature", "cumulative_emissions", "airborne_emissions"):
        initialise(getattr(model, state), 0)
    model.run(progress=False)
    surface = model.temperature.sel(layer=0).squeeze()
    return {f"warming_{decade}": float(surface.sel(timebounds=decade)) for decade in DECADES}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps({"outcomes": simulate(json.loads(line)["quantities"])}), flush=True)
