\ Energy supply in the east, with invented figures. Each source has an output in EJ a year, which
\ can rise or fall only so fast. The last source is demand that goes unserved. Emissions are in
\ GtCO2 a year, and the cost is in billions of dollars, discounted at 3% a year.
Minimize
 cost:
  + 32.78 coal_2030 + 77.63 gas_2030 + 103.5 solar_2030 + 133.7 nuclear_2030 + 388.2 unserved_2030
  + 24.39 coal_2040 + 57.77 gas_2040 + 73.94 solar_2040 + 95.51 nuclear_2040 + 288.8 unserved_2040
  + 18.15 coal_2050 + 42.98 gas_2050 + 52.82 solar_2050 + 68.23 nuclear_2050 + 214.9 unserved_2050
  + 13.5 coal_2060 + 31.98 gas_2060 + 37.73 solar_2060 + 48.74 nuclear_2060 + 159.9 unserved_2060
  + 10.05 coal_2070 + 23.8 gas_2070 + 26.95 solar_2070 + 34.81 nuclear_2070 + 119 unserved_2070
  + 7.477 coal_2080 + 17.71 gas_2080 + 19.25 solar_2080 + 24.87 nuclear_2080 + 88.55 unserved_2080
  + 5.564 coal_2090 + 13.18 gas_2090 + 13.75 solar_2090 + 17.76 nuclear_2090 + 65.89 unserved_2090
  + 4.14 coal_2100 + 9.805 gas_2100 + 9.824 solar_2100 + 12.69 nuclear_2100 + 49.03 unserved_2100
Subject To
 demand_2030: coal_2030 + gas_2030 + solar_2030 + nuclear_2030 + unserved_2030 >= 230
 emitted_2030: co2_2030 - 0.098 coal_2030 - 0.055 gas_2030 = 0
 demand_2040: coal_2040 + gas_2040 + solar_2040 + nuclear_2040 + unserved_2040 >= 248
 emitted_2040: co2_2040 - 0.098 coal_2040 - 0.055 gas_2040 = 0
 coal_falls_2040: coal_2040 - 0.4 coal_2030 >= 0
 gas_falls_2040: gas_2040 - 0.4 gas_2030 >= 0
 solar_rises_2040: solar_2040 - 1.5 solar_2030 <= 19
 nuclear_rises_2040: nuclear_2040 - 1.5 nuclear_2030 <= 19
 demand_2050: coal_2050 + gas_2050 + solar_2050 + nuclear_2050 + unserved_2050 >= 268
 emitted_2050: co2_2050 - 0.098 coal_2050 - 0.055 gas_2050 = 0
 coal_falls_2050: coal_2050 - 0.4 coal_2040 >= 0
 gas_falls_2050: gas_2050 - 0.4 gas_2040 >= 0
 solar_rises_2050: solar_2050 - 1.5 solar_2040 <= 19
 nuclear_rises_2050: nuclear_2050 - 1.5 nuclear_2040 <= 19
 demand_2060: coal_2060 + gas_2060 + solar_2060 + nuclear_2060 + unserved_2060 >= 290
 emitted_2060: co2_2060 - 0.098 coal_2060 - 0.055 gas_2060 = 0
 coal_falls_2060: coal_2060 - 0.4 coal_2050 >= 0
 gas_falls_2060: gas_2060 - 0.4 gas_2050 >= 0
 solar_rises_2060: solar_2060 - 1.5 solar_2050 <= 19
 nuclear_rises_2060: nuclear_2060 - 1.5 nuclear_2050 <= 19
 demand_2070: coal_2070 + gas_2070 + solar_2070 + nuclear_2070 + unserved_2070 >= 313
 emitted_2070: co2_2070 - 0.098 coal_2070 - 0.055 gas_2070 = 0
 coal_falls_2070: coal_2070 - 0.4 coal_2060 >= 0
 gas_falls_2070: gas_2070 - 0.4 gas_2060 >= 0
 solar_rises_2070: solar_2070 - 1.5 solar_2060 <= 19
 nuclear_rises_2070: nuclear_2070 - 1.5 nuclear_2060 <= 19
 demand_2080: coal_2080 + gas_2080 + solar_2080 + nuclear_2080 + unserved_2080 >= 338
 emitted_2080: co2_2080 - 0.098 coal_2080 - 0.055 gas_2080 = 0
 coal_falls_2080: coal_2080 - 0.4 coal_2070 >= 0
 gas_falls_2080: gas_2080 - 0.4 gas_2070 >= 0
 solar_rises_2080: solar_2080 - 1.5 solar_2070 <= 19
 nuclear_rises_2080: nuclear_2080 - 1.5 nuclear_2070 <= 19
 demand_2090: coal_2090 + gas_2090 + solar_2090 + nuclear_2090 + unserved_2090 >= 365
 emitted_2090: co2_2090 - 0.098 coal_2090 - 0.055 gas_2090 = 0
 coal_falls_2090: coal_2090 - 0.4 coal_2080 >= 0
 gas_falls_2090: gas_2090 - 0.4 gas_2080 >= 0
 solar_rises_2090: solar_2090 - 1.5 solar_2080 <= 19
 nuclear_rises_2090: nuclear_2090 - 1.5 nuclear_2080 <= 19
 demand_2100: coal_2100 + gas_2100 + solar_2100 + nuclear_2100 + unserved_2100 >= 394
 emitted_2100: co2_2100 - 0.098 coal_2100 - 0.055 gas_2100 = 0
 coal_falls_2100: coal_2100 - 0.4 coal_2090 >= 0
 gas_falls_2100: gas_2100 - 0.4 gas_2090 >= 0
 solar_rises_2100: solar_2100 - 1.5 solar_2090 <= 19
 nuclear_rises_2100: nuclear_2100 - 1.5 nuclear_2090 <= 19
Bounds
 coal_2030 >= 105
 gas_2030 >= 35
 solar_2030 <= 44
 nuclear_2030 <= 16
End
