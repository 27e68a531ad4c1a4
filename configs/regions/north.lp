\ Energy supply in the north, with invented figures. Each source has an output in EJ a year, which
\ can rise or fall only so fast. The last source is demand that goes unserved. Emissions are in
\ GtCO2 a year, and the cost is in billions of dollars, discounted at 3% a year.
Minimize
 cost:
  + 43.13 coal_2030 + 64.7 gas_2030 + 94.89 wind_2030 + 146.6 nuclear_2030 + 388.2 unserved_2030
  + 32.09 coal_2040 + 48.14 gas_2040 + 67.78 wind_2040 + 104.8 nuclear_2040 + 288.8 unserved_2040
  + 23.88 coal_2050 + 35.82 gas_2050 + 48.42 wind_2050 + 74.83 nuclear_2050 + 214.9 unserved_2050
  + 17.77 coal_2060 + 26.65 gas_2060 + 34.59 wind_2060 + 53.45 nuclear_2060 + 159.9 unserved_2060
  + 13.22 coal_2070 + 19.83 gas_2070 + 24.71 wind_2070 + 38.18 nuclear_2070 + 119 unserved_2070
  + 9.838 coal_2080 + 14.76 gas_2080 + 17.65 wind_2080 + 27.27 nuclear_2080 + 88.55 unserved_2080
  + 7.321 coal_2090 + 10.98 gas_2090 + 12.61 wind_2090 + 19.48 nuclear_2090 + 65.89 unserved_2090
  + 5.447 coal_2100 + 8.171 gas_2100 + 9.005 wind_2100 + 13.92 nuclear_2100 + 49.03 unserved_2100
Subject To
 demand_2030: coal_2030 + gas_2030 + wind_2030 + nuclear_2030 + unserved_2030 >= 170
 emitted_2030: co2_2030 - 0.095 coal_2030 - 0.055 gas_2030 = 0
 demand_2040: coal_2040 + gas_2040 + wind_2040 + nuclear_2040 + unserved_2040 >= 175
 emitted_2040: co2_2040 - 0.095 coal_2040 - 0.055 gas_2040 = 0
 coal_falls_2040: coal_2040 - 0.4 coal_2030 >= 0
 gas_falls_2040: gas_2040 - 0.4 gas_2030 >= 0
 wind_rises_2040: wind_2040 - 1.5 wind_2030 <= 14
 nuclear_rises_2040: nuclear_2040 - 1.5 nuclear_2030 <= 14
 demand_2050: coal_2050 + gas_2050 + wind_2050 + nuclear_2050 + unserved_2050 >= 180
 emitted_2050: co2_2050 - 0.095 coal_2050 - 0.055 gas_2050 = 0
 coal_falls_2050: coal_2050 - 0.4 coal_2040 >= 0
 gas_falls_2050: gas_2050 - 0.4 gas_2040 >= 0
 wind_rises_2050: wind_2050 - 1.5 wind_2040 <= 14
 nuclear_rises_2050: nuclear_2050 - 1.5 nuclear_2040 <= 14
 demand_2060: coal_2060 + gas_2060 + wind_2060 + nuclear_2060 + unserved_2060 >= 186
 emitted_2060: co2_2060 - 0.095 coal_2060 - 0.055 gas_2060 = 0
 coal_falls_2060: coal_2060 - 0.4 coal_2050 >= 0
 gas_falls_2060: gas_2060 - 0.4 gas_2050 >= 0
 wind_rises_2060: wind_2060 - 1.5 wind_2050 <= 14
 nuclear_rises_2060: nuclear_2060 - 1.5 nuclear_2050 <= 14
 demand_2070: coal_2070 + gas_2070 + wind_2070 + nuclear_2070 + unserved_2070 >= 191
 emitted_2070: co2_2070 - 0.095 coal_2070 - 0.055 gas_2070 = 0
 coal_falls_2070: coal_2070 - 0.4 coal_2060 >= 0
 gas_falls_2070: gas_2070 - 0.4 gas_2060 >= 0
 wind_rises_2070: wind_2070 - 1.5 wind_2060 <= 14
 nuclear_rises_2070: nuclear_2070 - 1.5 nuclear_2060 <= 14
 demand_2080: coal_2080 + gas_2080 + wind_2080 + nuclear_2080 + unserved_2080 >= 197
 emitted_2080: co2_2080 - 0.095 coal_2080 - 0.055 gas_2080 = 0
 coal_falls_2080: coal_2080 - 0.4 coal_2070 >= 0
 gas_falls_2080: gas_2080 - 0.4 gas_2070 >= 0
 wind_rises_2080: wind_2080 - 1.5 wind_2070 <= 14
 nuclear_rises_2080: nuclear_2080 - 1.5 nuclear_2070 <= 14
 demand_2090: coal_2090 + gas_2090 + wind_2090 + nuclear_2090 + unserved_2090 >= 203
 emitted_2090: co2_2090 - 0.095 coal_2090 - 0.055 gas_2090 = 0
 coal_falls_2090: coal_2090 - 0.4 coal_2080 >= 0
 gas_falls_2090: gas_2090 - 0.4 gas_2080 >= 0
 wind_rises_2090: wind_2090 - 1.5 wind_2080 <= 14
 nuclear_rises_2090: nuclear_2090 - 1.5 nuclear_2080 <= 14
 demand_2100: coal_2100 + gas_2100 + wind_2100 + nuclear_2100 + unserved_2100 >= 209
 emitted_2100: co2_2100 - 0.095 coal_2100 - 0.055 gas_2100 = 0
 coal_falls_2100: coal_2100 - 0.4 coal_2090 >= 0
 gas_falls_2100: gas_2100 - 0.4 gas_2090 >= 0
 wind_rises_2100: wind_2100 - 1.5 wind_2090 <= 14
 nuclear_rises_2100: nuclear_2100 - 1.5 nuclear_2090 <= 14
Bounds
 coal_2030 >= 38.5
 gas_2030 >= 59.5
 wind_2030 <= 40
 nuclear_2030 <= 20
End
