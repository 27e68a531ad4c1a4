\ Energy supply in the south, with invented figures. Each source has an output in EJ a year, which
\ can rise or fall only so fast. The last source is demand that goes unserved. Emissions are in
\ GtCO2 a year, and the cost is in billions of dollars, discounted at 3% a year.
Minimize
 cost:
  + 36.23 coal_2030 + 73.32 gas_2030 + 86.26 solar_2030 + 125.1 biomass_2030 + 388.2 unserved_2030
  + 26.96 coal_2040 + 54.56 gas_2040 + 61.62 solar_2040 + 89.35 biomass_2040 + 288.8 unserved_2040
  + 20.06 coal_2050 + 40.6 gas_2050 + 44.02 solar_2050 + 63.82 biomass_2050 + 214.9 unserved_2050
  + 14.93 coal_2060 + 30.21 gas_2060 + 31.44 solar_2060 + 45.59 biomass_2060 + 159.9 unserved_2060
  + 11.11 coal_2070 + 22.48 gas_2070 + 22.46 solar_2070 + 32.57 biomass_2070 + 119 unserved_2070
  + 8.264 coal_2080 + 16.73 gas_2080 + 16.04 solar_2080 + 23.26 biomass_2080 + 88.55 unserved_2080
  + 6.149 coal_2090 + 12.45 gas_2090 + 11.46 solar_2090 + 16.62 biomass_2090 + 65.89 unserved_2090
  + 4.576 coal_2100 + 9.26 gas_2100 + 8.187 solar_2100 + 11.87 biomass_2100 + 49.03 unserved_2100
Subject To
 demand_2030: coal_2030 + gas_2030 + solar_2030 + biomass_2030 + unserved_2030 >= 120
 emitted_2030: co2_2030 - 0.1 coal_2030 - 0.056 gas_2030 - 0.012 biomass_2030 = 0
 demand_2040: coal_2040 + gas_2040 + solar_2040 + biomass_2040 + unserved_2040 >= 139
 emitted_2040: co2_2040 - 0.1 coal_2040 - 0.056 gas_2040 - 0.012 biomass_2040 = 0
 coal_falls_2040: coal_2040 - 0.4 coal_2030 >= 0
 gas_falls_2040: gas_2040 - 0.4 gas_2030 >= 0
 solar_rises_2040: solar_2040 - 1.5 solar_2030 <= 10
 biomass_rises_2040: biomass_2040 - 1.5 biomass_2030 <= 10
 demand_2050: coal_2050 + gas_2050 + solar_2050 + biomass_2050 + unserved_2050 >= 161
 emitted_2050: co2_2050 - 0.1 coal_2050 - 0.056 gas_2050 - 0.012 biomass_2050 = 0
 coal_falls_2050: coal_2050 - 0.4 coal_2040 >= 0
 gas_falls_2050: gas_2050 - 0.4 gas_2040 >= 0
 solar_rises_2050: solar_2050 - 1.5 solar_2040 <= 10
 biomass_rises_2050: biomass_2050 - 1.5 biomass_2040 <= 10
 demand_2060: coal_2060 + gas_2060 + solar_2060 + biomass_2060 + unserved_2060 >= 187
 emitted_2060: co2_2060 - 0.1 coal_2060 - 0.056 gas_2060 - 0.012 biomass_2060 = 0
 coal_falls_2060: coal_2060 - 0.4 coal_2050 >= 0
 gas_falls_2060: gas_2060 - 0.4 gas_2050 >= 0
 solar_rises_2060: solar_2060 - 1.5 solar_2050 <= 10
 biomass_rises_2060: biomass_2060 - 1.5 biomass_2050 <= 10
 demand_2070: coal_2070 + gas_2070 + solar_2070 + biomass_2070 + unserved_2070 >= 217
 emitted_2070: co2_2070 - 0.1 coal_2070 - 0.056 gas_2070 - 0.012 biomass_2070 = 0
 coal_falls_2070: coal_2070 - 0.4 coal_2060 >= 0
 gas_falls_2070: gas_2070 - 0.4 gas_2060 >= 0
 solar_rises_2070: solar_2070 - 1.5 solar_2060 <= 10
 biomass_rises_2070: biomass_2070 - 1.5 biomass_2060 <= 10
 demand_2080: coal_2080 + gas_2080 + solar_2080 + biomass_2080 + unserved_2080 >= 252
 emitted_2080: co2_2080 - 0.1 coal_2080 - 0.056 gas_2080 - 0.012 biomass_2080 = 0
 coal_falls_2080: coal_2080 - 0.4 coal_2070 >= 0
 gas_falls_2080: gas_2080 - 0.4 gas_2070 >= 0
 solar_rises_2080: solar_2080 - 1.5 solar_2070 <= 10
 biomass_rises_2080: biomass_2080 - 1.5 biomass_2070 <= 10
 demand_2090: coal_2090 + gas_2090 + solar_2090 + biomass_2090 + unserved_2090 >= 292
 emitted_2090: co2_2090 - 0.1 coal_2090 - 0.056 gas_2090 - 0.012 biomass_2090 = 0
 coal_falls_2090: coal_2090 - 0.4 coal_2080 >= 0
 gas_falls_2090: gas_2090 - 0.4 gas_2080 >= 0
 solar_rises_2090: solar_2090 - 1.5 solar_2080 <= 10
 biomass_rises_2090: biomass_2090 - 1.5 biomass_2080 <= 10
 demand_2100: coal_2100 + gas_2100 + solar_2100 + biomass_2100 + unserved_2100 >= 339
 emitted_2100: co2_2100 - 0.1 coal_2100 - 0.056 gas_2100 - 0.012 biomass_2100 = 0
 coal_falls_2100: coal_2100 - 0.4 coal_2090 >= 0
 gas_falls_2100: gas_2100 - 0.4 gas_2090 >= 0
 solar_rises_2100: solar_2100 - 1.5 solar_2090 <= 10
 biomass_rises_2100: biomass_2100 - 1.5 biomass_2090 <= 10
Bounds
 coal_2030 >= 42
 gas_2030 >= 31.5
 solar_2030 <= 24
 biomass_2030 <= 6
End
