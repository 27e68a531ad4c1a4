\ Hourly capacity expansion in MW and $ a year. All data are invented.
Minimize
 cost:
 +120693 wind_1
 +7.2824 wind_1_1
 +7.2824 wind_1_2
 +7.2824 wind_1_3
 +7.2824 wind_1_4
 +7.2824 wind_1_5
 +7.2824 wind_1_6
 +7.2824 wind_1_7
 +7.2824 wind_1_8
 +7.2824 wind_1_9
 +7.2824 wind_1_10
 +7.2824 wind_1_11
 +7.2824 wind_1_12
 +7.2824 wind_1_13
 +7.2824 wind_1_14
 +7.2824 wind_1_15
 +7.2824 wind_1_16
 +7.2824 wind_1_17
 +7.2824 wind_1_18
 +7.2824 wind_1_19
 +7.2824 wind_1_20
 +7.2824 wind_1_21
 +7.2824 wind_1_22
 +7.2824 wind_1_23
 +7.2824 wind_1_24
 +52586 solar_1
 +3.9801 solar_1_1
 +3.9801 solar_1_2
 +3.9801 solar_1_3
 +3.9801 solar_1_4
 +3.9801 solar_1_5
 +3.9801 solar_1_6
 +3.9801 solar_1_7
 +3.9801 solar_1_8
 +3.9801 solar_1_9
 +3.9801 solar_1_10
 +3.9801 solar_1_11
 +3.9801 solar_1_12
 +3.9801 solar_1_13
 +3.9801 solar_1_14
 +3.9801 solar_1_15
 +3.9801 solar_1_16
 +3.9801 solar_1_17
 +3.9801 solar_1_18
 +3.9801 solar_1_19
 +3.9801 solar_1_20
 +3.9801 solar_1_21
 +3.9801 solar_1_22
 +3.9801 solar_1_23
 +3.9801 solar_1_24
 +50368 gas_1
 +16981 gas_1_1
 +16981 gas_1_2
 +16981 gas_1_3
 +16981 gas_1_4
 +16981 gas_1_5
 +16981 gas_1_6
 +16981 gas_1_7
 +16981 gas_1_8
 +16981 gas_1_9
 +16981 gas_1_10
 +16981 gas_1_11
 +16981 gas_1_12
 +16981 gas_1_13
 +16981 gas_1_14
 +16981 gas_1_15
 +16981 gas_1_16
 +16981 gas_1_17
 +16981 gas_1_18
 +16981 gas_1_19
 +16981 gas_1_20
 +16981 gas_1_21
 +16981 gas_1_22
 +16981 gas_1_23
 +16981 gas_1_24
 +93000 battery_1
 +171000 hydrogen_1
 +20287 line_1_2
 +2920000 shed_1_1
 +2920000 shed_1_2
 +2920000 shed_1_3
 +2920000 shed_1_4
 +2920000 shed_1_5
 +2920000 shed_1_6
 +2920000 shed_1_7
 +2920000 shed_1_8
 +2920000 shed_1_9
 +2920000 shed_1_10
 +2920000 shed_1_11
 +2920000 shed_1_12
 +2920000 shed_1_13
 +2920000 shed_1_14
 +2920000 shed_1_15
 +2920000 shed_1_16
 +2920000 shed_1_17
 +2920000 shed_1_18
 +2920000 shed_1_19
 +2920000 shed_1_20
 +2920000 shed_1_21
 +2920000 shed_1_22
 +2920000 shed_1_23
 +2920000 shed_1_24
 +115433 wind_2
 +7.6766 wind_2_1
 +7.6766 wind_2_2
 +7.6766 wind_2_3
 +7.6766 wind_2_4
 +7.6766 wind_2_5
 +7.6766 wind_2_6
 +7.6766 wind_2_7
 +7.6766 wind_2_8
 +7.6766 wind_2_9
 +7.6766 wind_2_10
 +7.6766 wind_2_11
 +7.6766 wind_2_12
 +7.6766 wind_2_13
 +7.6766 wind_2_14
 +7.6766 wind_2_15
 +7.6766 wind_2_16
 +7.6766 wind_2_17
 +7.6766 wind_2_18
 +7.6766 wind_2_19
 +7.6766 wind_2_20
 +7.6766 wind_2_21
 +7.6766 wind_2_22
 +7.6766 wind_2_23
 +7.6766 wind_2_24
 +55189 solar_2
 +3.8805 solar_2_1
 +3.8805 solar_2_2
 +3.8805 solar_2_3
 +3.8805 solar_2_4
 +3.8805 solar_2_5
 +3.8805 solar_2_6
 +3.8805 solar_2_7
 +3.8805 solar_2_8
 +3.8805 solar_2_9
 +3.8805 solar_2_10
 +3.8805 solar_2_11
 +3.8805 solar_2_12
 +3.8805 solar_2_13
 +3.8805 solar_2_14
 +3.8805 solar_2_15
 +3.8805 solar_2_16
 +3.8805 solar_2_17
 +3.8805 solar_2_18
 +3.8805 solar_2_19
 +3.8805 solar_2_20
 +3.8805 solar_2_21
 +3.8805 solar_2_22
 +3.8805 solar_2_23
 +3.8805 solar_2_24
 +49060 gas_2
 +17664 gas_2_1
 +17664 gas_2_2
 +17664 gas_2_3
 +17664 gas_2_4
 +17664 gas_2_5
 +17664 gas_2_6
 +17664 gas_2_7
 +17664 gas_2_8
 +17664 gas_2_9
 +17664 gas_2_10
 +17664 gas_2_11
 +17664 gas_2_12
 +17664 gas_2_13
 +17664 gas_2_14
 +17664 gas_2_15
 +17664 gas_2_16
 +17664 gas_2_17
 +17664 gas_2_18
 +17664 gas_2_19
 +17664 gas_2_20
 +17664 gas_2_21
 +17664 gas_2_22
 +17664 gas_2_23
 +17664 gas_2_24
 +93000 battery_2
 +171000 hydrogen_2
 +2920000 shed_2_1
 +2920000 shed_2_2
 +2920000 shed_2_3
 +2920000 shed_2_4
 +2920000 shed_2_5
 +2920000 shed_2_6
 +2920000 shed_2_7
 +2920000 shed_2_8
 +2920000 shed_2_9
 +2920000 shed_2_10
 +2920000 shed_2_11
 +2920000 shed_2_12
 +2920000 shed_2_13
 +2920000 shed_2_14
 +2920000 shed_2_15
 +2920000 shed_2_16
 +2920000 shed_2_17
 +2920000 shed_2_18
 +2920000 shed_2_19
 +2920000 shed_2_20
 +2920000 shed_2_21
 +2920000 shed_2_22
 +2920000 shed_2_23
 +2920000 shed_2_24
Subject To
 least_wind_1: wind_1 >= 0
 least_solar_1: solar_1 >= 0
 least_gas_1: gas_1 >= 0
 least_battery_1: battery_1 >= 0
 least_hydrogen_1: hydrogen_1 >= 0
 least_wind_1_1: wind_1_1 >= 0
 most_wind_1_1: wind_1_1 -0.305 wind_1 <= 0
 least_solar_1_1: solar_1_1 >= 0
 most_solar_1_1: solar_1_1 <= 0
 least_gas_1_1: gas_1_1 >= 0
 most_gas_1_1: gas_1_1 -1.000 gas_1 <= 0
 least_battery_in_1_1: battery_in_1_1 >= 0
 most_battery_in_1_1: battery_in_1_1 -1.000 battery_1 <= 0
 least_battery_out_1_1: battery_out_1_1 >= 0
 most_battery_out_1_1: battery_out_1_1 -1.000 battery_1 <= 0
 least_battery_level_1_1: battery_level_1_1 >= 0
 most_battery_level_1_1: battery_level_1_1 -4.000 battery_1 <= 0
 stock_battery_1_1: 0.95 battery_in_1_1 -1.053 battery_out_1_1 +battery_level_1_24 -battery_level_1_1 = 0
 least_hydrogen_in_1_1: hydrogen_in_1_1 >= 0
 most_hydrogen_in_1_1: hydrogen_in_1_1 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_1: hydrogen_out_1_1 >= 0
 most_hydrogen_out_1_1: hydrogen_out_1_1 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_1: hydrogen_level_1_1 >= 0
 most_hydrogen_level_1_1: hydrogen_level_1_1 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_1: 0.62 hydrogen_in_1_1 -1.613 hydrogen_out_1_1 +hydrogen_level_1_24 -hydrogen_level_1_1 = 0
 least_flow_1_2_1: flow_1_2_1 +line_1_2 >= 0
 most_flow_1_2_1: flow_1_2_1 -line_1_2 <= 0
 least_shed_1_1: shed_1_1 >= 0
 balance_1_1: shed_1_1 +wind_1_1 +solar_1_1 +gas_1_1 +battery_out_1_1 -battery_in_1_1 +hydrogen_out_1_1 -hydrogen_in_1_1 -flow_1_2_1 = 1165.5
 least_wind_1_2: wind_1_2 >= 0
 most_wind_1_2: wind_1_2 -0.355 wind_1 <= 0
 least_solar_1_2: solar_1_2 >= 0
 most_solar_1_2: solar_1_2 <= 0
 least_gas_1_2: gas_1_2 >= 0
 most_gas_1_2: gas_1_2 -1.000 gas_1 <= 0
 least_battery_in_1_2: battery_in_1_2 >= 0
 most_battery_in_1_2: battery_in_1_2 -1.000 battery_1 <= 0
 least_battery_out_1_2: battery_out_1_2 >= 0
 most_battery_out_1_2: battery_out_1_2 -1.000 battery_1 <= 0
 least_battery_level_1_2: battery_level_1_2 >= 0
 most_battery_level_1_2: battery_level_1_2 -4.000 battery_1 <= 0
 stock_battery_1_2: 0.95 battery_in_1_2 -1.053 battery_out_1_2 +battery_level_1_1 -battery_level_1_2 = 0
 least_hydrogen_in_1_2: hydrogen_in_1_2 >= 0
 most_hydrogen_in_1_2: hydrogen_in_1_2 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_2: hydrogen_out_1_2 >= 0
 most_hydrogen_out_1_2: hydrogen_out_1_2 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_2: hydrogen_level_1_2 >= 0
 most_hydrogen_level_1_2: hydrogen_level_1_2 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_2: 0.62 hydrogen_in_1_2 -1.613 hydrogen_out_1_2 +hydrogen_level_1_1 -hydrogen_level_1_2 = 0
 least_flow_1_2_2: flow_1_2_2 +line_1_2 >= 0
 most_flow_1_2_2: flow_1_2_2 -line_1_2 <= 0
 least_shed_1_2: shed_1_2 >= 0
 balance_1_2: shed_1_2 +wind_1_2 +solar_1_2 +gas_1_2 +battery_out_1_2 -battery_in_1_2 +hydrogen_out_1_2 -hydrogen_in_1_2 -flow_1_2_2 = 1119.9
 least_wind_1_3: wind_1_3 >= 0
 most_wind_1_3: wind_1_3 -0.461 wind_1 <= 0
 least_solar_1_3: solar_1_3 >= 0
 most_solar_1_3: solar_1_3 <= 0
 least_gas_1_3: gas_1_3 >= 0
 most_gas_1_3: gas_1_3 -1.000 gas_1 <= 0
 least_battery_in_1_3: battery_in_1_3 >= 0
 most_battery_in_1_3: battery_in_1_3 -1.000 battery_1 <= 0
 least_battery_out_1_3: battery_out_1_3 >= 0
 most_battery_out_1_3: battery_out_1_3 -1.000 battery_1 <= 0
 least_battery_level_1_3: battery_level_1_3 >= 0
 most_battery_level_1_3: battery_level_1_3 -4.000 battery_1 <= 0
 stock_battery_1_3: 0.95 battery_in_1_3 -1.053 battery_out_1_3 +battery_level_1_2 -battery_level_1_3 = 0
 least_hydrogen_in_1_3: hydrogen_in_1_3 >= 0
 most_hydrogen_in_1_3: hydrogen_in_1_3 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_3: hydrogen_out_1_3 >= 0
 most_hydrogen_out_1_3: hydrogen_out_1_3 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_3: hydrogen_level_1_3 >= 0
 most_hydrogen_level_1_3: hydrogen_level_1_3 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_3: 0.62 hydrogen_in_1_3 -1.613 hydrogen_out_1_3 +hydrogen_level_1_2 -hydrogen_level_1_3 = 0
 least_flow_1_2_3: flow_1_2_3 +line_1_2 >= 0
 most_flow_1_2_3: flow_1_2_3 -line_1_2 <= 0
 least_shed_1_3: shed_1_3 >= 0
 balance_1_3: shed_1_3 +wind_1_3 +solar_1_3 +gas_1_3 +battery_out_1_3 -battery_in_1_3 +hydrogen_out_1_3 -hydrogen_in_1_3 -flow_1_2_3 = 1069.0
 least_wind_1_4: wind_1_4 >= 0
 most_wind_1_4: wind_1_4 -0.314 wind_1 <= 0
 least_solar_1_4: solar_1_4 >= 0
 most_solar_1_4: solar_1_4 <= 0
 least_gas_1_4: gas_1_4 >= 0
 most_gas_1_4: gas_1_4 -1.000 gas_1 <= 0
 least_battery_in_1_4: battery_in_1_4 >= 0
 most_battery_in_1_4: battery_in_1_4 -1.000 battery_1 <= 0
 least_battery_out_1_4: battery_out_1_4 >= 0
 most_battery_out_1_4: battery_out_1_4 -1.000 battery_1 <= 0
 least_battery_level_1_4: battery_level_1_4 >= 0
 most_battery_level_1_4: battery_level_1_4 -4.000 battery_1 <= 0
 stock_battery_1_4: 0.95 battery_in_1_4 -1.053 battery_out_1_4 +battery_level_1_3 -battery_level_1_4 = 0
 least_hydrogen_in_1_4: hydrogen_in_1_4 >= 0
 most_hydrogen_in_1_4: hydrogen_in_1_4 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_4: hydrogen_out_1_4 >= 0
 most_hydrogen_out_1_4: hydrogen_out_1_4 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_4: hydrogen_level_1_4 >= 0
 most_hydrogen_level_1_4: hydrogen_level_1_4 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_4: 0.62 hydrogen_in_1_4 -1.613 hydrogen_out_1_4 +hydrogen_level_1_3 -hydrogen_level_1_4 = 0
 least_flow_1_2_4: flow_1_2_4 +line_1_2 >= 0
 most_flow_1_2_4: flow_1_2_4 -line_1_2 <= 0
 least_shed_1_4: shed_1_4 >= 0
 balance_1_4: shed_1_4 +wind_1_4 +solar_1_4 +gas_1_4 +battery_out_1_4 -battery_in_1_4 +hydrogen_out_1_4 -hydrogen_in_1_4 -flow_1_2_4 = 1055.3
 least_wind_1_5: wind_1_5 >= 0
 most_wind_1_5: wind_1_5 -0.309 wind_1 <= 0
 least_solar_1_5: solar_1_5 >= 0
 most_solar_1_5: solar_1_5 <= 0
 least_gas_1_5: gas_1_5 >= 0
 most_gas_1_5: gas_1_5 -1.000 gas_1 <= 0
 least_battery_in_1_5: battery_in_1_5 >= 0
 most_battery_in_1_5: battery_in_1_5 -1.000 battery_1 <= 0
 least_battery_out_1_5: battery_out_1_5 >= 0
 most_battery_out_1_5: battery_out_1_5 -1.000 battery_1 <= 0
 least_battery_level_1_5: battery_level_1_5 >= 0
 most_battery_level_1_5: battery_level_1_5 -4.000 battery_1 <= 0
 stock_battery_1_5: 0.95 battery_in_1_5 -1.053 battery_out_1_5 +battery_level_1_4 -battery_level_1_5 = 0
 least_hydrogen_in_1_5: hydrogen_in_1_5 >= 0
 most_hydrogen_in_1_5: hydrogen_in_1_5 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_5: hydrogen_out_1_5 >= 0
 most_hydrogen_out_1_5: hydrogen_out_1_5 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_5: hydrogen_level_1_5 >= 0
 most_hydrogen_level_1_5: hydrogen_level_1_5 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_5: 0.62 hydrogen_in_1_5 -1.613 hydrogen_out_1_5 +hydrogen_level_1_4 -hydrogen_level_1_5 = 0
 least_flow_1_2_5: flow_1_2_5 +line_1_2 >= 0
 most_flow_1_2_5: flow_1_2_5 -line_1_2 <= 0
 least_shed_1_5: shed_1_5 >= 0
 balance_1_5: shed_1_5 +wind_1_5 +solar_1_5 +gas_1_5 +battery_out_1_5 -battery_in_1_5 +hydrogen_out_1_5 -hydrogen_in_1_5 -flow_1_2_5 = 1101.7
 least_wind_1_6: wind_1_6 >= 0
 most_wind_1_6: wind_1_6 -0.296 wind_1 <= 0
 least_solar_1_6: solar_1_6 >= 0
 most_solar_1_6: solar_1_6 <= 0
 least_gas_1_6: gas_1_6 >= 0
 most_gas_1_6: gas_1_6 -1.000 gas_1 <= 0
 least_battery_in_1_6: battery_in_1_6 >= 0
 most_battery_in_1_6: battery_in_1_6 -1.000 battery_1 <= 0
 least_battery_out_1_6: battery_out_1_6 >= 0
 most_battery_out_1_6: battery_out_1_6 -1.000 battery_1 <= 0
 least_battery_level_1_6: battery_level_1_6 >= 0
 most_battery_level_1_6: battery_level_1_6 -4.000 battery_1 <= 0
 stock_battery_1_6: 0.95 battery_in_1_6 -1.053 battery_out_1_6 +battery_level_1_5 -battery_level_1_6 = 0
 least_hydrogen_in_1_6: hydrogen_in_1_6 >= 0
 most_hydrogen_in_1_6: hydrogen_in_1_6 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_6: hydrogen_out_1_6 >= 0
 most_hydrogen_out_1_6: hydrogen_out_1_6 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_6: hydrogen_level_1_6 >= 0
 most_hydrogen_level_1_6: hydrogen_level_1_6 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_6: 0.62 hydrogen_in_1_6 -1.613 hydrogen_out_1_6 +hydrogen_level_1_5 -hydrogen_level_1_6 = 0
 least_flow_1_2_6: flow_1_2_6 +line_1_2 >= 0
 most_flow_1_2_6: flow_1_2_6 -line_1_2 <= 0
 least_shed_1_6: shed_1_6 >= 0
 balance_1_6: shed_1_6 +wind_1_6 +solar_1_6 +gas_1_6 +battery_out_1_6 -battery_in_1_6 +hydrogen_out_1_6 -hydrogen_in_1_6 -flow_1_2_6 = 1179.1
 least_wind_1_7: wind_1_7 >= 0
 most_wind_1_7: wind_1_7 -0.283 wind_1 <= 0
 least_solar_1_7: solar_1_7 >= 0
 most_solar_1_7: solar_1_7 <= 0
 least_gas_1_7: gas_1_7 >= 0
 most_gas_1_7: gas_1_7 -1.000 gas_1 <= 0
 least_battery_in_1_7: battery_in_1_7 >= 0
 most_battery_in_1_7: battery_in_1_7 -1.000 battery_1 <= 0
 least_battery_out_1_7: battery_out_1_7 >= 0
 most_battery_out_1_7: battery_out_1_7 -1.000 battery_1 <= 0
 least_battery_level_1_7: battery_level_1_7 >= 0
 most_battery_level_1_7: battery_level_1_7 -4.000 battery_1 <= 0
 stock_battery_1_7: 0.95 battery_in_1_7 -1.053 battery_out_1_7 +battery_level_1_6 -battery_level_1_7 = 0
 least_hydrogen_in_1_7: hydrogen_in_1_7 >= 0
 most_hydrogen_in_1_7: hydrogen_in_1_7 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_7: hydrogen_out_1_7 >= 0
 most_hydrogen_out_1_7: hydrogen_out_1_7 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_7: hydrogen_level_1_7 >= 0
 most_hydrogen_level_1_7: hydrogen_level_1_7 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_7: 0.62 hydrogen_in_1_7 -1.613 hydrogen_out_1_7 +hydrogen_level_1_6 -hydrogen_level_1_7 = 0
 least_flow_1_2_7: flow_1_2_7 +line_1_2 >= 0
 most_flow_1_2_7: flow_1_2_7 -line_1_2 <= 0
 least_shed_1_7: shed_1_7 >= 0
 balance_1_7: shed_1_7 +wind_1_7 +solar_1_7 +gas_1_7 +battery_out_1_7 -battery_in_1_7 +hydrogen_out_1_7 -hydrogen_in_1_7 -flow_1_2_7 = 1284.3
 least_wind_1_8: wind_1_8 >= 0
 most_wind_1_8: wind_1_8 -0.239 wind_1 <= 0
 least_solar_1_8: solar_1_8 >= 0
 most_solar_1_8: solar_1_8 -0.141 solar_1 <= 0
 least_gas_1_8: gas_1_8 >= 0
 most_gas_1_8: gas_1_8 -1.000 gas_1 <= 0
 least_battery_in_1_8: battery_in_1_8 >= 0
 most_battery_in_1_8: battery_in_1_8 -1.000 battery_1 <= 0
 least_battery_out_1_8: battery_out_1_8 >= 0
 most_battery_out_1_8: battery_out_1_8 -1.000 battery_1 <= 0
 least_battery_level_1_8: battery_level_1_8 >= 0
 most_battery_level_1_8: battery_level_1_8 -4.000 battery_1 <= 0
 stock_battery_1_8: 0.95 battery_in_1_8 -1.053 battery_out_1_8 +battery_level_1_7 -battery_level_1_8 = 0
 least_hydrogen_in_1_8: hydrogen_in_1_8 >= 0
 most_hydrogen_in_1_8: hydrogen_in_1_8 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_8: hydrogen_out_1_8 >= 0
 most_hydrogen_out_1_8: hydrogen_out_1_8 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_8: hydrogen_level_1_8 >= 0
 most_hydrogen_level_1_8: hydrogen_level_1_8 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_8: 0.62 hydrogen_in_1_8 -1.613 hydrogen_out_1_8 +hydrogen_level_1_7 -hydrogen_level_1_8 = 0
 least_flow_1_2_8: flow_1_2_8 +line_1_2 >= 0
 most_flow_1_2_8: flow_1_2_8 -line_1_2 <= 0
 least_shed_1_8: shed_1_8 >= 0
 balance_1_8: shed_1_8 +wind_1_8 +solar_1_8 +gas_1_8 +battery_out_1_8 -battery_in_1_8 +hydrogen_out_1_8 -hydrogen_in_1_8 -flow_1_2_8 = 1374.0
 least_wind_1_9: wind_1_9 >= 0
 most_wind_1_9: wind_1_9 -0.160 wind_1 <= 0
 least_solar_1_9: solar_1_9 >= 0
 most_solar_1_9: solar_1_9 -0.267 solar_1 <= 0
 least_gas_1_9: gas_1_9 >= 0
 most_gas_1_9: gas_1_9 -1.000 gas_1 <= 0
 least_battery_in_1_9: battery_in_1_9 >= 0
 most_battery_in_1_9: battery_in_1_9 -1.000 battery_1 <= 0
 least_battery_out_1_9: battery_out_1_9 >= 0
 most_battery_out_1_9: battery_out_1_9 -1.000 battery_1 <= 0
 least_battery_level_1_9: battery_level_1_9 >= 0
 most_battery_level_1_9: battery_level_1_9 -4.000 battery_1 <= 0
 stock_battery_1_9: 0.95 battery_in_1_9 -1.053 battery_out_1_9 +battery_level_1_8 -battery_level_1_9 = 0
 least_hydrogen_in_1_9: hydrogen_in_1_9 >= 0
 most_hydrogen_in_1_9: hydrogen_in_1_9 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_9: hydrogen_out_1_9 >= 0
 most_hydrogen_out_1_9: hydrogen_out_1_9 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_9: hydrogen_level_1_9 >= 0
 most_hydrogen_level_1_9: hydrogen_level_1_9 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_9: 0.62 hydrogen_in_1_9 -1.613 hydrogen_out_1_9 +hydrogen_level_1_8 -hydrogen_level_1_9 = 0
 least_flow_1_2_9: flow_1_2_9 +line_1_2 >= 0
 most_flow_1_2_9: flow_1_2_9 -line_1_2 <= 0
 least_shed_1_9: shed_1_9 >= 0
 balance_1_9: shed_1_9 +wind_1_9 +solar_1_9 +gas_1_9 +battery_out_1_9 -battery_in_1_9 +hydrogen_out_1_9 -hydrogen_in_1_9 -flow_1_2_9 = 1495.7
 least_wind_1_10: wind_1_10 >= 0
 most_wind_1_10: wind_1_10 -0.179 wind_1 <= 0
 least_solar_1_10: solar_1_10 >= 0
 most_solar_1_10: solar_1_10 -0.418 solar_1 <= 0
 least_gas_1_10: gas_1_10 >= 0
 most_gas_1_10: gas_1_10 -1.000 gas_1 <= 0
 least_battery_in_1_10: battery_in_1_10 >= 0
 most_battery_in_1_10: battery_in_1_10 -1.000 battery_1 <= 0
 least_battery_out_1_10: battery_out_1_10 >= 0
 most_battery_out_1_10: battery_out_1_10 -1.000 battery_1 <= 0
 least_battery_level_1_10: battery_level_1_10 >= 0
 most_battery_level_1_10: battery_level_1_10 -4.000 battery_1 <= 0
 stock_battery_1_10: 0.95 battery_in_1_10 -1.053 battery_out_1_10 +battery_level_1_9 -battery_level_1_10 = 0
 least_hydrogen_in_1_10: hydrogen_in_1_10 >= 0
 most_hydrogen_in_1_10: hydrogen_in_1_10 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_10: hydrogen_out_1_10 >= 0
 most_hydrogen_out_1_10: hydrogen_out_1_10 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_10: hydrogen_level_1_10 >= 0
 most_hydrogen_level_1_10: hydrogen_level_1_10 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_10: 0.62 hydrogen_in_1_10 -1.613 hydrogen_out_1_10 +hydrogen_level_1_9 -hydrogen_level_1_10 = 0
 least_flow_1_2_10: flow_1_2_10 +line_1_2 >= 0
 most_flow_1_2_10: flow_1_2_10 -line_1_2 <= 0
 least_shed_1_10: shed_1_10 >= 0
 balance_1_10: shed_1_10 +wind_1_10 +solar_1_10 +gas_1_10 +battery_out_1_10 -battery_in_1_10 +hydrogen_out_1_10 -hydrogen_in_1_10 -flow_1_2_10 = 1523.6
 least_wind_1_11: wind_1_11 >= 0
 most_wind_1_11: wind_1_11 -0.299 wind_1 <= 0
 least_solar_1_11: solar_1_11 >= 0
 most_solar_1_11: solar_1_11 -0.565 solar_1 <= 0
 least_gas_1_11: gas_1_11 >= 0
 most_gas_1_11: gas_1_11 -1.000 gas_1 <= 0
 least_battery_in_1_11: battery_in_1_11 >= 0
 most_battery_in_1_11: battery_in_1_11 -1.000 battery_1 <= 0
 least_battery_out_1_11: battery_out_1_11 >= 0
 most_battery_out_1_11: battery_out_1_11 -1.000 battery_1 <= 0
 least_battery_level_1_11: battery_level_1_11 >= 0
 most_battery_level_1_11: battery_level_1_11 -4.000 battery_1 <= 0
 stock_battery_1_11: 0.95 battery_in_1_11 -1.053 battery_out_1_11 +battery_level_1_10 -battery_level_1_11 = 0
 least_hydrogen_in_1_11: hydrogen_in_1_11 >= 0
 most_hydrogen_in_1_11: hydrogen_in_1_11 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_11: hydrogen_out_1_11 >= 0
 most_hydrogen_out_1_11: hydrogen_out_1_11 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_11: hydrogen_level_1_11 >= 0
 most_hydrogen_level_1_11: hydrogen_level_1_11 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_11: 0.62 hydrogen_in_1_11 -1.613 hydrogen_out_1_11 +hydrogen_level_1_10 -hydrogen_level_1_11 = 0
 least_flow_1_2_11: flow_1_2_11 +line_1_2 >= 0
 most_flow_1_2_11: flow_1_2_11 -line_1_2 <= 0
 least_shed_1_11: shed_1_11 >= 0
 balance_1_11: shed_1_11 +wind_1_11 +solar_1_11 +gas_1_11 +battery_out_1_11 -battery_in_1_11 +hydrogen_out_1_11 -hydrogen_in_1_11 -flow_1_2_11 = 1561.0
 least_wind_1_12: wind_1_12 >= 0
 most_wind_1_12: wind_1_12 -0.260 wind_1 <= 0
 least_solar_1_12: solar_1_12 >= 0
 most_solar_1_12: solar_1_12 -0.646 solar_1 <= 0
 least_gas_1_12: gas_1_12 >= 0
 most_gas_1_12: gas_1_12 -1.000 gas_1 <= 0
 least_battery_in_1_12: battery_in_1_12 >= 0
 most_battery_in_1_12: battery_in_1_12 -1.000 battery_1 <= 0
 least_battery_out_1_12: battery_out_1_12 >= 0
 most_battery_out_1_12: battery_out_1_12 -1.000 battery_1 <= 0
 least_battery_level_1_12: battery_level_1_12 >= 0
 most_battery_level_1_12: battery_level_1_12 -4.000 battery_1 <= 0
 stock_battery_1_12: 0.95 battery_in_1_12 -1.053 battery_out_1_12 +battery_level_1_11 -battery_level_1_12 = 0
 least_hydrogen_in_1_12: hydrogen_in_1_12 >= 0
 most_hydrogen_in_1_12: hydrogen_in_1_12 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_12: hydrogen_out_1_12 >= 0
 most_hydrogen_out_1_12: hydrogen_out_1_12 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_12: hydrogen_level_1_12 >= 0
 most_hydrogen_level_1_12: hydrogen_level_1_12 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_12: 0.62 hydrogen_in_1_12 -1.613 hydrogen_out_1_12 +hydrogen_level_1_11 -hydrogen_level_1_12 = 0
 least_flow_1_2_12: flow_1_2_12 +line_1_2 >= 0
 most_flow_1_2_12: flow_1_2_12 -line_1_2 <= 0
 least_shed_1_12: shed_1_12 >= 0
 balance_1_12: shed_1_12 +wind_1_12 +solar_1_12 +gas_1_12 +battery_out_1_12 -battery_in_1_12 +hydrogen_out_1_12 -hydrogen_in_1_12 -flow_1_2_12 = 1529.1
 least_wind_1_13: wind_1_13 >= 0
 most_wind_1_13: wind_1_13 -0.369 wind_1 <= 0
 least_solar_1_13: solar_1_13 >= 0
 most_solar_1_13: solar_1_13 -0.617 solar_1 <= 0
 least_gas_1_13: gas_1_13 >= 0
 most_gas_1_13: gas_1_13 -1.000 gas_1 <= 0
 least_battery_in_1_13: battery_in_1_13 >= 0
 most_battery_in_1_13: battery_in_1_13 -1.000 battery_1 <= 0
 least_battery_out_1_13: battery_out_1_13 >= 0
 most_battery_out_1_13: battery_out_1_13 -1.000 battery_1 <= 0
 least_battery_level_1_13: battery_level_1_13 >= 0
 most_battery_level_1_13: battery_level_1_13 -4.000 battery_1 <= 0
 stock_battery_1_13: 0.95 battery_in_1_13 -1.053 battery_out_1_13 +battery_level_1_12 -battery_level_1_13 = 0
 least_hydrogen_in_1_13: hydrogen_in_1_13 >= 0
 most_hydrogen_in_1_13: hydrogen_in_1_13 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_13: hydrogen_out_1_13 >= 0
 most_hydrogen_out_1_13: hydrogen_out_1_13 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_13: hydrogen_level_1_13 >= 0
 most_hydrogen_level_1_13: hydrogen_level_1_13 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_13: 0.62 hydrogen_in_1_13 -1.613 hydrogen_out_1_13 +hydrogen_level_1_12 -hydrogen_level_1_13 = 0
 least_flow_1_2_13: flow_1_2_13 +line_1_2 >= 0
 most_flow_1_2_13: flow_1_2_13 -line_1_2 <= 0
 least_shed_1_13: shed_1_13 >= 0
 balance_1_13: shed_1_13 +wind_1_13 +solar_1_13 +gas_1_13 +battery_out_1_13 -battery_in_1_13 +hydrogen_out_1_13 -hydrogen_in_1_13 -flow_1_2_13 = 1519.3
 least_wind_1_14: wind_1_14 >= 0
 most_wind_1_14: wind_1_14 -0.254 wind_1 <= 0
 least_solar_1_14: solar_1_14 >= 0
 most_solar_1_14: solar_1_14 -0.634 solar_1 <= 0
 least_gas_1_14: gas_1_14 >= 0
 most_gas_1_14: gas_1_14 -1.000 gas_1 <= 0
 least_battery_in_1_14: battery_in_1_14 >= 0
 most_battery_in_1_14: battery_in_1_14 -1.000 battery_1 <= 0
 least_battery_out_1_14: battery_out_1_14 >= 0
 most_battery_out_1_14: battery_out_1_14 -1.000 battery_1 <= 0
 least_battery_level_1_14: battery_level_1_14 >= 0
 most_battery_level_1_14: battery_level_1_14 -4.000 battery_1 <= 0
 stock_battery_1_14: 0.95 battery_in_1_14 -1.053 battery_out_1_14 +battery_level_1_13 -battery_level_1_14 = 0
 least_hydrogen_in_1_14: hydrogen_in_1_14 >= 0
 most_hydrogen_in_1_14: hydrogen_in_1_14 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_14: hydrogen_out_1_14 >= 0
 most_hydrogen_out_1_14: hydrogen_out_1_14 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_14: hydrogen_level_1_14 >= 0
 most_hydrogen_level_1_14: hydrogen_level_1_14 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_14: 0.62 hydrogen_in_1_14 -1.613 hydrogen_out_1_14 +hydrogen_level_1_13 -hydrogen_level_1_14 = 0
 least_flow_1_2_14: flow_1_2_14 +line_1_2 >= 0
 most_flow_1_2_14: flow_1_2_14 -line_1_2 <= 0
 least_shed_1_14: shed_1_14 >= 0
 balance_1_14: shed_1_14 +wind_1_14 +solar_1_14 +gas_1_14 +battery_out_1_14 -battery_in_1_14 +hydrogen_out_1_14 -hydrogen_in_1_14 -flow_1_2_14 = 1573.8
 least_wind_1_15: wind_1_15 >= 0
 most_wind_1_15: wind_1_15 -0.280 wind_1 <= 0
 least_solar_1_15: solar_1_15 >= 0
 most_solar_1_15: solar_1_15 -0.574 solar_1 <= 0
 least_gas_1_15: gas_1_15 >= 0
 most_gas_1_15: gas_1_15 -1.000 gas_1 <= 0
 least_battery_in_1_15: battery_in_1_15 >= 0
 most_battery_in_1_15: battery_in_1_15 -1.000 battery_1 <= 0
 least_battery_out_1_15: battery_out_1_15 >= 0
 most_battery_out_1_15: battery_out_1_15 -1.000 battery_1 <= 0
 least_battery_level_1_15: battery_level_1_15 >= 0
 most_battery_level_1_15: battery_level_1_15 -4.000 battery_1 <= 0
 stock_battery_1_15: 0.95 battery_in_1_15 -1.053 battery_out_1_15 +battery_level_1_14 -battery_level_1_15 = 0
 least_hydrogen_in_1_15: hydrogen_in_1_15 >= 0
 most_hydrogen_in_1_15: hydrogen_in_1_15 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_15: hydrogen_out_1_15 >= 0
 most_hydrogen_out_1_15: hydrogen_out_1_15 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_15: hydrogen_level_1_15 >= 0
 most_hydrogen_level_1_15: hydrogen_level_1_15 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_15: 0.62 hydrogen_in_1_15 -1.613 hydrogen_out_1_15 +hydrogen_level_1_14 -hydrogen_level_1_15 = 0
 least_flow_1_2_15: flow_1_2_15 +line_1_2 >= 0
 most_flow_1_2_15: flow_1_2_15 -line_1_2 <= 0
 least_shed_1_15: shed_1_15 >= 0
 balance_1_15: shed_1_15 +wind_1_15 +solar_1_15 +gas_1_15 +battery_out_1_15 -battery_in_1_15 +hydrogen_out_1_15 -hydrogen_in_1_15 -flow_1_2_15 = 1530.6
 least_wind_1_16: wind_1_16 >= 0
 most_wind_1_16: wind_1_16 -0.476 wind_1 <= 0
 least_solar_1_16: solar_1_16 >= 0
 most_solar_1_16: solar_1_16 -0.463 solar_1 <= 0
 least_gas_1_16: gas_1_16 >= 0
 most_gas_1_16: gas_1_16 -1.000 gas_1 <= 0
 least_battery_in_1_16: battery_in_1_16 >= 0
 most_battery_in_1_16: battery_in_1_16 -1.000 battery_1 <= 0
 least_battery_out_1_16: battery_out_1_16 >= 0
 most_battery_out_1_16: battery_out_1_16 -1.000 battery_1 <= 0
 least_battery_level_1_16: battery_level_1_16 >= 0
 most_battery_level_1_16: battery_level_1_16 -4.000 battery_1 <= 0
 stock_battery_1_16: 0.95 battery_in_1_16 -1.053 battery_out_1_16 +battery_level_1_15 -battery_level_1_16 = 0
 least_hydrogen_in_1_16: hydrogen_in_1_16 >= 0
 most_hydrogen_in_1_16: hydrogen_in_1_16 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_16: hydrogen_out_1_16 >= 0
 most_hydrogen_out_1_16: hydrogen_out_1_16 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_16: hydrogen_level_1_16 >= 0
 most_hydrogen_level_1_16: hydrogen_level_1_16 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_16: 0.62 hydrogen_in_1_16 -1.613 hydrogen_out_1_16 +hydrogen_level_1_15 -hydrogen_level_1_16 = 0
 least_flow_1_2_16: flow_1_2_16 +line_1_2 >= 0
 most_flow_1_2_16: flow_1_2_16 -line_1_2 <= 0
 least_shed_1_16: shed_1_16 >= 0
 balance_1_16: shed_1_16 +wind_1_16 +solar_1_16 +gas_1_16 +battery_out_1_16 -battery_in_1_16 +hydrogen_out_1_16 -hydrogen_in_1_16 -flow_1_2_16 = 1604.8
 least_wind_1_17: wind_1_17 >= 0
 most_wind_1_17: wind_1_17 -0.417 wind_1 <= 0
 least_solar_1_17: solar_1_17 >= 0
 most_solar_1_17: solar_1_17 -0.307 solar_1 <= 0
 least_gas_1_17: gas_1_17 >= 0
 most_gas_1_17: gas_1_17 -1.000 gas_1 <= 0
 least_battery_in_1_17: battery_in_1_17 >= 0
 most_battery_in_1_17: battery_in_1_17 -1.000 battery_1 <= 0
 least_battery_out_1_17: battery_out_1_17 >= 0
 most_battery_out_1_17: battery_out_1_17 -1.000 battery_1 <= 0
 least_battery_level_1_17: battery_level_1_17 >= 0
 most_battery_level_1_17: battery_level_1_17 -4.000 battery_1 <= 0
 stock_battery_1_17: 0.95 battery_in_1_17 -1.053 battery_out_1_17 +battery_level_1_16 -battery_level_1_17 = 0
 least_hydrogen_in_1_17: hydrogen_in_1_17 >= 0
 most_hydrogen_in_1_17: hydrogen_in_1_17 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_17: hydrogen_out_1_17 >= 0
 most_hydrogen_out_1_17: hydrogen_out_1_17 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_17: hydrogen_level_1_17 >= 0
 most_hydrogen_level_1_17: hydrogen_level_1_17 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_17: 0.62 hydrogen_in_1_17 -1.613 hydrogen_out_1_17 +hydrogen_level_1_16 -hydrogen_level_1_17 = 0
 least_flow_1_2_17: flow_1_2_17 +line_1_2 >= 0
 most_flow_1_2_17: flow_1_2_17 -line_1_2 <= 0
 least_shed_1_17: shed_1_17 >= 0
 balance_1_17: shed_1_17 +wind_1_17 +solar_1_17 +gas_1_17 +battery_out_1_17 -battery_in_1_17 +hydrogen_out_1_17 -hydrogen_in_1_17 -flow_1_2_17 = 1592.8
 least_wind_1_18: wind_1_18 >= 0
 most_wind_1_18: wind_1_18 -0.328 wind_1 <= 0
 least_solar_1_18: solar_1_18 >= 0
 most_solar_1_18: solar_1_18 -0.151 solar_1 <= 0
 least_gas_1_18: gas_1_18 >= 0
 most_gas_1_18: gas_1_18 -1.000 gas_1 <= 0
 least_battery_in_1_18: battery_in_1_18 >= 0
 most_battery_in_1_18: battery_in_1_18 -1.000 battery_1 <= 0
 least_battery_out_1_18: battery_out_1_18 >= 0
 most_battery_out_1_18: battery_out_1_18 -1.000 battery_1 <= 0
 least_battery_level_1_18: battery_level_1_18 >= 0
 most_battery_level_1_18: battery_level_1_18 -4.000 battery_1 <= 0
 stock_battery_1_18: 0.95 battery_in_1_18 -1.053 battery_out_1_18 +battery_level_1_17 -battery_level_1_18 = 0
 least_hydrogen_in_1_18: hydrogen_in_1_18 >= 0
 most_hydrogen_in_1_18: hydrogen_in_1_18 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_18: hydrogen_out_1_18 >= 0
 most_hydrogen_out_1_18: hydrogen_out_1_18 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_18: hydrogen_level_1_18 >= 0
 most_hydrogen_level_1_18: hydrogen_level_1_18 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_18: 0.62 hydrogen_in_1_18 -1.613 hydrogen_out_1_18 +hydrogen_level_1_17 -hydrogen_level_1_18 = 0
 least_flow_1_2_18: flow_1_2_18 +line_1_2 >= 0
 most_flow_1_2_18: flow_1_2_18 -line_1_2 <= 0
 least_shed_1_18: shed_1_18 >= 0
 balance_1_18: shed_1_18 +wind_1_18 +solar_1_18 +gas_1_18 +battery_out_1_18 -battery_in_1_18 +hydrogen_out_1_18 -hydrogen_in_1_18 -flow_1_2_18 = 1672.3
 least_wind_1_19: wind_1_19 >= 0
 most_wind_1_19: wind_1_19 -0.273 wind_1 <= 0
 least_solar_1_19: solar_1_19 >= 0
 most_solar_1_19: solar_1_19 <= 0
 least_gas_1_19: gas_1_19 >= 0
 most_gas_1_19: gas_1_19 -1.000 gas_1 <= 0
 least_battery_in_1_19: battery_in_1_19 >= 0
 most_battery_in_1_19: battery_in_1_19 -1.000 battery_1 <= 0
 least_battery_out_1_19: battery_out_1_19 >= 0
 most_battery_out_1_19: battery_out_1_19 -1.000 battery_1 <= 0
 least_battery_level_1_19: battery_level_1_19 >= 0
 most_battery_level_1_19: battery_level_1_19 -4.000 battery_1 <= 0
 stock_battery_1_19: 0.95 battery_in_1_19 -1.053 battery_out_1_19 +battery_level_1_18 -battery_level_1_19 = 0
 least_hydrogen_in_1_19: hydrogen_in_1_19 >= 0
 most_hydrogen_in_1_19: hydrogen_in_1_19 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_19: hydrogen_out_1_19 >= 0
 most_hydrogen_out_1_19: hydrogen_out_1_19 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_19: hydrogen_level_1_19 >= 0
 most_hydrogen_level_1_19: hydrogen_level_1_19 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_19: 0.62 hydrogen_in_1_19 -1.613 hydrogen_out_1_19 +hydrogen_level_1_18 -hydrogen_level_1_19 = 0
 least_flow_1_2_19: flow_1_2_19 +line_1_2 >= 0
 most_flow_1_2_19: flow_1_2_19 -line_1_2 <= 0
 least_shed_1_19: shed_1_19 >= 0
 balance_1_19: shed_1_19 +wind_1_19 +solar_1_19 +gas_1_19 +battery_out_1_19 -battery_in_1_19 +hydrogen_out_1_19 -hydrogen_in_1_19 -flow_1_2_19 = 1689.8
 least_wind_1_20: wind_1_20 >= 0
 most_wind_1_20: wind_1_20 -0.278 wind_1 <= 0
 least_solar_1_20: solar_1_20 >= 0
 most_solar_1_20: solar_1_20 <= 0
 least_gas_1_20: gas_1_20 >= 0
 most_gas_1_20: gas_1_20 -1.000 gas_1 <= 0
 least_battery_in_1_20: battery_in_1_20 >= 0
 most_battery_in_1_20: battery_in_1_20 -1.000 battery_1 <= 0
 least_battery_out_1_20: battery_out_1_20 >= 0
 most_battery_out_1_20: battery_out_1_20 -1.000 battery_1 <= 0
 least_battery_level_1_20: battery_level_1_20 >= 0
 most_battery_level_1_20: battery_level_1_20 -4.000 battery_1 <= 0
 stock_battery_1_20: 0.95 battery_in_1_20 -1.053 battery_out_1_20 +battery_level_1_19 -battery_level_1_20 = 0
 least_hydrogen_in_1_20: hydrogen_in_1_20 >= 0
 most_hydrogen_in_1_20: hydrogen_in_1_20 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_20: hydrogen_out_1_20 >= 0
 most_hydrogen_out_1_20: hydrogen_out_1_20 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_20: hydrogen_level_1_20 >= 0
 most_hydrogen_level_1_20: hydrogen_level_1_20 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_20: 0.62 hydrogen_in_1_20 -1.613 hydrogen_out_1_20 +hydrogen_level_1_19 -hydrogen_level_1_20 = 0
 least_flow_1_2_20: flow_1_2_20 +line_1_2 >= 0
 most_flow_1_2_20: flow_1_2_20 -line_1_2 <= 0
 least_shed_1_20: shed_1_20 >= 0
 balance_1_20: shed_1_20 +wind_1_20 +solar_1_20 +gas_1_20 +battery_out_1_20 -battery_in_1_20 +hydrogen_out_1_20 -hydrogen_in_1_20 -flow_1_2_20 = 1616.0
 least_wind_1_21: wind_1_21 >= 0
 most_wind_1_21: wind_1_21 -0.429 wind_1 <= 0
 least_solar_1_21: solar_1_21 >= 0
 most_solar_1_21: solar_1_21 <= 0
 least_gas_1_21: gas_1_21 >= 0
 most_gas_1_21: gas_1_21 -1.000 gas_1 <= 0
 least_battery_in_1_21: battery_in_1_21 >= 0
 most_battery_in_1_21: battery_in_1_21 -1.000 battery_1 <= 0
 least_battery_out_1_21: battery_out_1_21 >= 0
 most_battery_out_1_21: battery_out_1_21 -1.000 battery_1 <= 0
 least_battery_level_1_21: battery_level_1_21 >= 0
 most_battery_level_1_21: battery_level_1_21 -4.000 battery_1 <= 0
 stock_battery_1_21: 0.95 battery_in_1_21 -1.053 battery_out_1_21 +battery_level_1_20 -battery_level_1_21 = 0
 least_hydrogen_in_1_21: hydrogen_in_1_21 >= 0
 most_hydrogen_in_1_21: hydrogen_in_1_21 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_21: hydrogen_out_1_21 >= 0
 most_hydrogen_out_1_21: hydrogen_out_1_21 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_21: hydrogen_level_1_21 >= 0
 most_hydrogen_level_1_21: hydrogen_level_1_21 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_21: 0.62 hydrogen_in_1_21 -1.613 hydrogen_out_1_21 +hydrogen_level_1_20 -hydrogen_level_1_21 = 0
 least_flow_1_2_21: flow_1_2_21 +line_1_2 >= 0
 most_flow_1_2_21: flow_1_2_21 -line_1_2 <= 0
 least_shed_1_21: shed_1_21 >= 0
 balance_1_21: shed_1_21 +wind_1_21 +solar_1_21 +gas_1_21 +battery_out_1_21 -battery_in_1_21 +hydrogen_out_1_21 -hydrogen_in_1_21 -flow_1_2_21 = 1579.5
 least_wind_1_22: wind_1_22 >= 0
 most_wind_1_22: wind_1_22 -0.388 wind_1 <= 0
 least_solar_1_22: solar_1_22 >= 0
 most_solar_1_22: solar_1_22 <= 0
 least_gas_1_22: gas_1_22 >= 0
 most_gas_1_22: gas_1_22 -1.000 gas_1 <= 0
 least_battery_in_1_22: battery_in_1_22 >= 0
 most_battery_in_1_22: battery_in_1_22 -1.000 battery_1 <= 0
 least_battery_out_1_22: battery_out_1_22 >= 0
 most_battery_out_1_22: battery_out_1_22 -1.000 battery_1 <= 0
 least_battery_level_1_22: battery_level_1_22 >= 0
 most_battery_level_1_22: battery_level_1_22 -4.000 battery_1 <= 0
 stock_battery_1_22: 0.95 battery_in_1_22 -1.053 battery_out_1_22 +battery_level_1_21 -battery_level_1_22 = 0
 least_hydrogen_in_1_22: hydrogen_in_1_22 >= 0
 most_hydrogen_in_1_22: hydrogen_in_1_22 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_22: hydrogen_out_1_22 >= 0
 most_hydrogen_out_1_22: hydrogen_out_1_22 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_22: hydrogen_level_1_22 >= 0
 most_hydrogen_level_1_22: hydrogen_level_1_22 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_22: 0.62 hydrogen_in_1_22 -1.613 hydrogen_out_1_22 +hydrogen_level_1_21 -hydrogen_level_1_22 = 0
 least_flow_1_2_22: flow_1_2_22 +line_1_2 >= 0
 most_flow_1_2_22: flow_1_2_22 -line_1_2 <= 0
 least_shed_1_22: shed_1_22 >= 0
 balance_1_22: shed_1_22 +wind_1_22 +solar_1_22 +gas_1_22 +battery_out_1_22 -battery_in_1_22 +hydrogen_out_1_22 -hydrogen_in_1_22 -flow_1_2_22 = 1526.7
 least_wind_1_23: wind_1_23 >= 0
 most_wind_1_23: wind_1_23 -0.500 wind_1 <= 0
 least_solar_1_23: solar_1_23 >= 0
 most_solar_1_23: solar_1_23 <= 0
 least_gas_1_23: gas_1_23 >= 0
 most_gas_1_23: gas_1_23 -1.000 gas_1 <= 0
 least_battery_in_1_23: battery_in_1_23 >= 0
 most_battery_in_1_23: battery_in_1_23 -1.000 battery_1 <= 0
 least_battery_out_1_23: battery_out_1_23 >= 0
 most_battery_out_1_23: battery_out_1_23 -1.000 battery_1 <= 0
 least_battery_level_1_23: battery_level_1_23 >= 0
 most_battery_level_1_23: battery_level_1_23 -4.000 battery_1 <= 0
 stock_battery_1_23: 0.95 battery_in_1_23 -1.053 battery_out_1_23 +battery_level_1_22 -battery_level_1_23 = 0
 least_hydrogen_in_1_23: hydrogen_in_1_23 >= 0
 most_hydrogen_in_1_23: hydrogen_in_1_23 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_23: hydrogen_out_1_23 >= 0
 most_hydrogen_out_1_23: hydrogen_out_1_23 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_23: hydrogen_level_1_23 >= 0
 most_hydrogen_level_1_23: hydrogen_level_1_23 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_23: 0.62 hydrogen_in_1_23 -1.613 hydrogen_out_1_23 +hydrogen_level_1_22 -hydrogen_level_1_23 = 0
 least_flow_1_2_23: flow_1_2_23 +line_1_2 >= 0
 most_flow_1_2_23: flow_1_2_23 -line_1_2 <= 0
 least_shed_1_23: shed_1_23 >= 0
 balance_1_23: shed_1_23 +wind_1_23 +solar_1_23 +gas_1_23 +battery_out_1_23 -battery_in_1_23 +hydrogen_out_1_23 -hydrogen_in_1_23 -flow_1_2_23 = 1438.4
 least_wind_1_24: wind_1_24 >= 0
 most_wind_1_24: wind_1_24 -0.479 wind_1 <= 0
 least_solar_1_24: solar_1_24 >= 0
 most_solar_1_24: solar_1_24 <= 0
 least_gas_1_24: gas_1_24 >= 0
 most_gas_1_24: gas_1_24 -1.000 gas_1 <= 0
 least_battery_in_1_24: battery_in_1_24 >= 0
 most_battery_in_1_24: battery_in_1_24 -1.000 battery_1 <= 0
 least_battery_out_1_24: battery_out_1_24 >= 0
 most_battery_out_1_24: battery_out_1_24 -1.000 battery_1 <= 0
 least_battery_level_1_24: battery_level_1_24 >= 0
 most_battery_level_1_24: battery_level_1_24 -4.000 battery_1 <= 0
 stock_battery_1_24: 0.95 battery_in_1_24 -1.053 battery_out_1_24 +battery_level_1_23 -battery_level_1_24 = 0
 least_hydrogen_in_1_24: hydrogen_in_1_24 >= 0
 most_hydrogen_in_1_24: hydrogen_in_1_24 -1.000 hydrogen_1 <= 0
 least_hydrogen_out_1_24: hydrogen_out_1_24 >= 0
 most_hydrogen_out_1_24: hydrogen_out_1_24 -1.000 hydrogen_1 <= 0
 least_hydrogen_level_1_24: hydrogen_level_1_24 >= 0
 most_hydrogen_level_1_24: hydrogen_level_1_24 -150.000 hydrogen_1 <= 0
 stock_hydrogen_1_24: 0.62 hydrogen_in_1_24 -1.613 hydrogen_out_1_24 +hydrogen_level_1_23 -hydrogen_level_1_24 = 0
 least_flow_1_2_24: flow_1_2_24 +line_1_2 >= 0
 most_flow_1_2_24: flow_1_2_24 -line_1_2 <= 0
 least_shed_1_24: shed_1_24 >= 0
 balance_1_24: shed_1_24 +wind_1_24 +solar_1_24 +gas_1_24 +battery_out_1_24 -battery_in_1_24 +hydrogen_out_1_24 -hydrogen_in_1_24 -flow_1_2_24 = 1307.3
 least_wind_2: wind_2 >= 0
 least_solar_2: solar_2 >= 0
 least_gas_2: gas_2 >= 0
 least_battery_2: battery_2 >= 0
 least_hydrogen_2: hydrogen_2 >= 0
 least_wind_2_1: wind_2_1 >= 0
 most_wind_2_1: wind_2_1 -0.425 wind_2 <= 0
 least_solar_2_1: solar_2_1 >= 0
 most_solar_2_1: solar_2_1 <= 0
 least_gas_2_1: gas_2_1 >= 0
 most_gas_2_1: gas_2_1 -1.000 gas_2 <= 0
 least_battery_in_2_1: battery_in_2_1 >= 0
 most_battery_in_2_1: battery_in_2_1 -1.000 battery_2 <= 0
 least_battery_out_2_1: battery_out_2_1 >= 0
 most_battery_out_2_1: battery_out_2_1 -1.000 battery_2 <= 0
 least_battery_level_2_1: battery_level_2_1 >= 0
 most_battery_level_2_1: battery_level_2_1 -4.000 battery_2 <= 0
 stock_battery_2_1: 0.95 battery_in_2_1 -1.053 battery_out_2_1 +battery_level_2_24 -battery_level_2_1 = 0
 least_hydrogen_in_2_1: hydrogen_in_2_1 >= 0
 most_hydrogen_in_2_1: hydrogen_in_2_1 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_1: hydrogen_out_2_1 >= 0
 most_hydrogen_out_2_1: hydrogen_out_2_1 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_1: hydrogen_level_2_1 >= 0
 most_hydrogen_level_2_1: hydrogen_level_2_1 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_1: 0.62 hydrogen_in_2_1 -1.613 hydrogen_out_2_1 +hydrogen_level_2_24 -hydrogen_level_2_1 = 0
 least_shed_2_1: shed_2_1 >= 0
 balance_2_1: shed_2_1 +wind_2_1 +solar_2_1 +gas_2_1 +battery_out_2_1 -battery_in_2_1 +hydrogen_out_2_1 -hydrogen_in_2_1 +flow_1_2_1 = 637.8
 least_wind_2_2: wind_2_2 >= 0
 most_wind_2_2: wind_2_2 -0.595 wind_2 <= 0
 least_solar_2_2: solar_2_2 >= 0
 most_solar_2_2: solar_2_2 <= 0
 least_gas_2_2: gas_2_2 >= 0
 most_gas_2_2: gas_2_2 -1.000 gas_2 <= 0
 least_battery_in_2_2: battery_in_2_2 >= 0
 most_battery_in_2_2: battery_in_2_2 -1.000 battery_2 <= 0
 least_battery_out_2_2: battery_out_2_2 >= 0
 most_battery_out_2_2: battery_out_2_2 -1.000 battery_2 <= 0
 least_battery_level_2_2: battery_level_2_2 >= 0
 most_battery_level_2_2: battery_level_2_2 -4.000 battery_2 <= 0
 stock_battery_2_2: 0.95 battery_in_2_2 -1.053 battery_out_2_2 +battery_level_2_1 -battery_level_2_2 = 0
 least_hydrogen_in_2_2: hydrogen_in_2_2 >= 0
 most_hydrogen_in_2_2: hydrogen_in_2_2 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_2: hydrogen_out_2_2 >= 0
 most_hydrogen_out_2_2: hydrogen_out_2_2 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_2: hydrogen_level_2_2 >= 0
 most_hydrogen_level_2_2: hydrogen_level_2_2 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_2: 0.62 hydrogen_in_2_2 -1.613 hydrogen_out_2_2 +hydrogen_level_2_1 -hydrogen_level_2_2 = 0
 least_shed_2_2: shed_2_2 >= 0
 balance_2_2: shed_2_2 +wind_2_2 +solar_2_2 +gas_2_2 +battery_out_2_2 -battery_in_2_2 +hydrogen_out_2_2 -hydrogen_in_2_2 +flow_1_2_2 = 594.1
 least_wind_2_3: wind_2_3 >= 0
 most_wind_2_3: wind_2_3 -0.711 wind_2 <= 0
 least_solar_2_3: solar_2_3 >= 0
 most_solar_2_3: solar_2_3 <= 0
 least_gas_2_3: gas_2_3 >= 0
 most_gas_2_3: gas_2_3 -1.000 gas_2 <= 0
 least_battery_in_2_3: battery_in_2_3 >= 0
 most_battery_in_2_3: battery_in_2_3 -1.000 battery_2 <= 0
 least_battery_out_2_3: battery_out_2_3 >= 0
 most_battery_out_2_3: battery_out_2_3 -1.000 battery_2 <= 0
 least_battery_level_2_3: battery_level_2_3 >= 0
 most_battery_level_2_3: battery_level_2_3 -4.000 battery_2 <= 0
 stock_battery_2_3: 0.95 battery_in_2_3 -1.053 battery_out_2_3 +battery_level_2_2 -battery_level_2_3 = 0
 least_hydrogen_in_2_3: hydrogen_in_2_3 >= 0
 most_hydrogen_in_2_3: hydrogen_in_2_3 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_3: hydrogen_out_2_3 >= 0
 most_hydrogen_out_2_3: hydrogen_out_2_3 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_3: hydrogen_level_2_3 >= 0
 most_hydrogen_level_2_3: hydrogen_level_2_3 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_3: 0.62 hydrogen_in_2_3 -1.613 hydrogen_out_2_3 +hydrogen_level_2_2 -hydrogen_level_2_3 = 0
 least_shed_2_3: shed_2_3 >= 0
 balance_2_3: shed_2_3 +wind_2_3 +solar_2_3 +gas_2_3 +battery_out_2_3 -battery_in_2_3 +hydrogen_out_2_3 -hydrogen_in_2_3 +flow_1_2_3 = 570.1
 least_wind_2_4: wind_2_4 >= 0
 most_wind_2_4: wind_2_4 -0.709 wind_2 <= 0
 least_solar_2_4: solar_2_4 >= 0
 most_solar_2_4: solar_2_4 <= 0
 least_gas_2_4: gas_2_4 >= 0
 most_gas_2_4: gas_2_4 -1.000 gas_2 <= 0
 least_battery_in_2_4: battery_in_2_4 >= 0
 most_battery_in_2_4: battery_in_2_4 -1.000 battery_2 <= 0
 least_battery_out_2_4: battery_out_2_4 >= 0
 most_battery_out_2_4: battery_out_2_4 -1.000 battery_2 <= 0
 least_battery_level_2_4: battery_level_2_4 >= 0
 most_battery_level_2_4: battery_level_2_4 -4.000 battery_2 <= 0
 stock_battery_2_4: 0.95 battery_in_2_4 -1.053 battery_out_2_4 +battery_level_2_3 -battery_level_2_4 = 0
 least_hydrogen_in_2_4: hydrogen_in_2_4 >= 0
 most_hydrogen_in_2_4: hydrogen_in_2_4 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_4: hydrogen_out_2_4 >= 0
 most_hydrogen_out_2_4: hydrogen_out_2_4 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_4: hydrogen_level_2_4 >= 0
 most_hydrogen_level_2_4: hydrogen_level_2_4 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_4: 0.62 hydrogen_in_2_4 -1.613 hydrogen_out_2_4 +hydrogen_level_2_3 -hydrogen_level_2_4 = 0
 least_shed_2_4: shed_2_4 >= 0
 balance_2_4: shed_2_4 +wind_2_4 +solar_2_4 +gas_2_4 +battery_out_2_4 -battery_in_2_4 +hydrogen_out_2_4 -hydrogen_in_2_4 +flow_1_2_4 = 588.2
 least_wind_2_5: wind_2_5 >= 0
 most_wind_2_5: wind_2_5 -0.727 wind_2 <= 0
 least_solar_2_5: solar_2_5 >= 0
 most_solar_2_5: solar_2_5 <= 0
 least_gas_2_5: gas_2_5 >= 0
 most_gas_2_5: gas_2_5 -1.000 gas_2 <= 0
 least_battery_in_2_5: battery_in_2_5 >= 0
 most_battery_in_2_5: battery_in_2_5 -1.000 battery_2 <= 0
 least_battery_out_2_5: battery_out_2_5 >= 0
 most_battery_out_2_5: battery_out_2_5 -1.000 battery_2 <= 0
 least_battery_level_2_5: battery_level_2_5 >= 0
 most_battery_level_2_5: battery_level_2_5 -4.000 battery_2 <= 0
 stock_battery_2_5: 0.95 battery_in_2_5 -1.053 battery_out_2_5 +battery_level_2_4 -battery_level_2_5 = 0
 least_hydrogen_in_2_5: hydrogen_in_2_5 >= 0
 most_hydrogen_in_2_5: hydrogen_in_2_5 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_5: hydrogen_out_2_5 >= 0
 most_hydrogen_out_2_5: hydrogen_out_2_5 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_5: hydrogen_level_2_5 >= 0
 most_hydrogen_level_2_5: hydrogen_level_2_5 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_5: 0.62 hydrogen_in_2_5 -1.613 hydrogen_out_2_5 +hydrogen_level_2_4 -hydrogen_level_2_5 = 0
 least_shed_2_5: shed_2_5 >= 0
 balance_2_5: shed_2_5 +wind_2_5 +solar_2_5 +gas_2_5 +battery_out_2_5 -battery_in_2_5 +hydrogen_out_2_5 -hydrogen_in_2_5 +flow_1_2_5 = 612.0
 least_wind_2_6: wind_2_6 >= 0
 most_wind_2_6: wind_2_6 -0.692 wind_2 <= 0
 least_solar_2_6: solar_2_6 >= 0
 most_solar_2_6: solar_2_6 <= 0
 least_gas_2_6: gas_2_6 >= 0
 most_gas_2_6: gas_2_6 -1.000 gas_2 <= 0
 least_battery_in_2_6: battery_in_2_6 >= 0
 most_battery_in_2_6: battery_in_2_6 -1.000 battery_2 <= 0
 least_battery_out_2_6: battery_out_2_6 >= 0
 most_battery_out_2_6: battery_out_2_6 -1.000 battery_2 <= 0
 least_battery_level_2_6: battery_level_2_6 >= 0
 most_battery_level_2_6: battery_level_2_6 -4.000 battery_2 <= 0
 stock_battery_2_6: 0.95 battery_in_2_6 -1.053 battery_out_2_6 +battery_level_2_5 -battery_level_2_6 = 0
 least_hydrogen_in_2_6: hydrogen_in_2_6 >= 0
 most_hydrogen_in_2_6: hydrogen_in_2_6 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_6: hydrogen_out_2_6 >= 0
 most_hydrogen_out_2_6: hydrogen_out_2_6 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_6: hydrogen_level_2_6 >= 0
 most_hydrogen_level_2_6: hydrogen_level_2_6 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_6: 0.62 hydrogen_in_2_6 -1.613 hydrogen_out_2_6 +hydrogen_level_2_5 -hydrogen_level_2_6 = 0
 least_shed_2_6: shed_2_6 >= 0
 balance_2_6: shed_2_6 +wind_2_6 +solar_2_6 +gas_2_6 +battery_out_2_6 -battery_in_2_6 +hydrogen_out_2_6 -hydrogen_in_2_6 +flow_1_2_6 = 658.8
 least_wind_2_7: wind_2_7 >= 0
 most_wind_2_7: wind_2_7 -0.704 wind_2 <= 0
 least_solar_2_7: solar_2_7 >= 0
 most_solar_2_7: solar_2_7 <= 0
 least_gas_2_7: gas_2_7 >= 0
 most_gas_2_7: gas_2_7 -1.000 gas_2 <= 0
 least_battery_in_2_7: battery_in_2_7 >= 0
 most_battery_in_2_7: battery_in_2_7 -1.000 battery_2 <= 0
 least_battery_out_2_7: battery_out_2_7 >= 0
 most_battery_out_2_7: battery_out_2_7 -1.000 battery_2 <= 0
 least_battery_level_2_7: battery_level_2_7 >= 0
 most_battery_level_2_7: battery_level_2_7 -4.000 battery_2 <= 0
 stock_battery_2_7: 0.95 battery_in_2_7 -1.053 battery_out_2_7 +battery_level_2_6 -battery_level_2_7 = 0
 least_hydrogen_in_2_7: hydrogen_in_2_7 >= 0
 most_hydrogen_in_2_7: hydrogen_in_2_7 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_7: hydrogen_out_2_7 >= 0
 most_hydrogen_out_2_7: hydrogen_out_2_7 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_7: hydrogen_level_2_7 >= 0
 most_hydrogen_level_2_7: hydrogen_level_2_7 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_7: 0.62 hydrogen_in_2_7 -1.613 hydrogen_out_2_7 +hydrogen_level_2_6 -hydrogen_level_2_7 = 0
 least_shed_2_7: shed_2_7 >= 0
 balance_2_7: shed_2_7 +wind_2_7 +solar_2_7 +gas_2_7 +battery_out_2_7 -battery_in_2_7 +hydrogen_out_2_7 -hydrogen_in_2_7 +flow_1_2_7 = 705.0
 least_wind_2_8: wind_2_8 >= 0
 most_wind_2_8: wind_2_8 -0.680 wind_2 <= 0
 least_solar_2_8: solar_2_8 >= 0
 most_solar_2_8: solar_2_8 -0.103 solar_2 <= 0
 least_gas_2_8: gas_2_8 >= 0
 most_gas_2_8: gas_2_8 -1.000 gas_2 <= 0
 least_battery_in_2_8: battery_in_2_8 >= 0
 most_battery_in_2_8: battery_in_2_8 -1.000 battery_2 <= 0
 least_battery_out_2_8: battery_out_2_8 >= 0
 most_battery_out_2_8: battery_out_2_8 -1.000 battery_2 <= 0
 least_battery_level_2_8: battery_level_2_8 >= 0
 most_battery_level_2_8: battery_level_2_8 -4.000 battery_2 <= 0
 stock_battery_2_8: 0.95 battery_in_2_8 -1.053 battery_out_2_8 +battery_level_2_7 -battery_level_2_8 = 0
 least_hydrogen_in_2_8: hydrogen_in_2_8 >= 0
 most_hydrogen_in_2_8: hydrogen_in_2_8 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_8: hydrogen_out_2_8 >= 0
 most_hydrogen_out_2_8: hydrogen_out_2_8 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_8: hydrogen_level_2_8 >= 0
 most_hydrogen_level_2_8: hydrogen_level_2_8 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_8: 0.62 hydrogen_in_2_8 -1.613 hydrogen_out_2_8 +hydrogen_level_2_7 -hydrogen_level_2_8 = 0
 least_shed_2_8: shed_2_8 >= 0
 balance_2_8: shed_2_8 +wind_2_8 +solar_2_8 +gas_2_8 +battery_out_2_8 -battery_in_2_8 +hydrogen_out_2_8 -hydrogen_in_2_8 +flow_1_2_8 = 745.5
 least_wind_2_9: wind_2_9 >= 0
 most_wind_2_9: wind_2_9 -0.554 wind_2 <= 0
 least_solar_2_9: solar_2_9 >= 0
 most_solar_2_9: solar_2_9 -0.259 solar_2 <= 0
 least_gas_2_9: gas_2_9 >= 0
 most_gas_2_9: gas_2_9 -1.000 gas_2 <= 0
 least_battery_in_2_9: battery_in_2_9 >= 0
 most_battery_in_2_9: battery_in_2_9 -1.000 battery_2 <= 0
 least_battery_out_2_9: battery_out_2_9 >= 0
 most_battery_out_2_9: battery_out_2_9 -1.000 battery_2 <= 0
 least_battery_level_2_9: battery_level_2_9 >= 0
 most_battery_level_2_9: battery_level_2_9 -4.000 battery_2 <= 0
 stock_battery_2_9: 0.95 battery_in_2_9 -1.053 battery_out_2_9 +battery_level_2_8 -battery_level_2_9 = 0
 least_hydrogen_in_2_9: hydrogen_in_2_9 >= 0
 most_hydrogen_in_2_9: hydrogen_in_2_9 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_9: hydrogen_out_2_9 >= 0
 most_hydrogen_out_2_9: hydrogen_out_2_9 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_9: hydrogen_level_2_9 >= 0
 most_hydrogen_level_2_9: hydrogen_level_2_9 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_9: 0.62 hydrogen_in_2_9 -1.613 hydrogen_out_2_9 +hydrogen_level_2_8 -hydrogen_level_2_9 = 0
 least_shed_2_9: shed_2_9 >= 0
 balance_2_9: shed_2_9 +wind_2_9 +solar_2_9 +gas_2_9 +battery_out_2_9 -battery_in_2_9 +hydrogen_out_2_9 -hydrogen_in_2_9 +flow_1_2_9 = 782.7
 least_wind_2_10: wind_2_10 >= 0
 most_wind_2_10: wind_2_10 -0.507 wind_2 <= 0
 least_solar_2_10: solar_2_10 >= 0
 most_solar_2_10: solar_2_10 -0.379 solar_2 <= 0
 least_gas_2_10: gas_2_10 >= 0
 most_gas_2_10: gas_2_10 -1.000 gas_2 <= 0
 least_battery_in_2_10: battery_in_2_10 >= 0
 most_battery_in_2_10: battery_in_2_10 -1.000 battery_2 <= 0
 least_battery_out_2_10: battery_out_2_10 >= 0
 most_battery_out_2_10: battery_out_2_10 -1.000 battery_2 <= 0
 least_battery_level_2_10: battery_level_2_10 >= 0
 most_battery_level_2_10: battery_level_2_10 -4.000 battery_2 <= 0
 stock_battery_2_10: 0.95 battery_in_2_10 -1.053 battery_out_2_10 +battery_level_2_9 -battery_level_2_10 = 0
 least_hydrogen_in_2_10: hydrogen_in_2_10 >= 0
 most_hydrogen_in_2_10: hydrogen_in_2_10 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_10: hydrogen_out_2_10 >= 0
 most_hydrogen_out_2_10: hydrogen_out_2_10 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_10: hydrogen_level_2_10 >= 0
 most_hydrogen_level_2_10: hydrogen_level_2_10 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_10: 0.62 hydrogen_in_2_10 -1.613 hydrogen_out_2_10 +hydrogen_level_2_9 -hydrogen_level_2_10 = 0
 least_shed_2_10: shed_2_10 >= 0
 balance_2_10: shed_2_10 +wind_2_10 +solar_2_10 +gas_2_10 +battery_out_2_10 -battery_in_2_10 +hydrogen_out_2_10 -hydrogen_in_2_10 +flow_1_2_10 = 811.7
 least_wind_2_11: wind_2_11 >= 0
 most_wind_2_11: wind_2_11 -0.497 wind_2 <= 0
 least_solar_2_11: solar_2_11 >= 0
 most_solar_2_11: solar_2_11 -0.487 solar_2 <= 0
 least_gas_2_11: gas_2_11 >= 0
 most_gas_2_11: gas_2_11 -1.000 gas_2 <= 0
 least_battery_in_2_11: battery_in_2_11 >= 0
 most_battery_in_2_11: battery_in_2_11 -1.000 battery_2 <= 0
 least_battery_out_2_11: battery_out_2_11 >= 0
 most_battery_out_2_11: battery_out_2_11 -1.000 battery_2 <= 0
 least_battery_level_2_11: battery_level_2_11 >= 0
 most_battery_level_2_11: battery_level_2_11 -4.000 battery_2 <= 0
 stock_battery_2_11: 0.95 battery_in_2_11 -1.053 battery_out_2_11 +battery_level_2_10 -battery_level_2_11 = 0
 least_hydrogen_in_2_11: hydrogen_in_2_11 >= 0
 most_hydrogen_in_2_11: hydrogen_in_2_11 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_11: hydrogen_out_2_11 >= 0
 most_hydrogen_out_2_11: hydrogen_out_2_11 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_11: hydrogen_level_2_11 >= 0
 most_hydrogen_level_2_11: hydrogen_level_2_11 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_11: 0.62 hydrogen_in_2_11 -1.613 hydrogen_out_2_11 +hydrogen_level_2_10 -hydrogen_level_2_11 = 0
 least_shed_2_11: shed_2_11 >= 0
 balance_2_11: shed_2_11 +wind_2_11 +solar_2_11 +gas_2_11 +battery_out_2_11 -battery_in_2_11 +hydrogen_out_2_11 -hydrogen_in_2_11 +flow_1_2_11 = 834.9
 least_wind_2_12: wind_2_12 >= 0
 most_wind_2_12: wind_2_12 -0.513 wind_2 <= 0
 least_solar_2_12: solar_2_12 >= 0
 most_solar_2_12: solar_2_12 -0.588 solar_2 <= 0
 least_gas_2_12: gas_2_12 >= 0
 most_gas_2_12: gas_2_12 -1.000 gas_2 <= 0
 least_battery_in_2_12: battery_in_2_12 >= 0
 most_battery_in_2_12: battery_in_2_12 -1.000 battery_2 <= 0
 least_battery_out_2_12: battery_out_2_12 >= 0
 most_battery_out_2_12: battery_out_2_12 -1.000 battery_2 <= 0
 least_battery_level_2_12: battery_level_2_12 >= 0
 most_battery_level_2_12: battery_level_2_12 -4.000 battery_2 <= 0
 stock_battery_2_12: 0.95 battery_in_2_12 -1.053 battery_out_2_12 +battery_level_2_11 -battery_level_2_12 = 0
 least_hydrogen_in_2_12: hydrogen_in_2_12 >= 0
 most_hydrogen_in_2_12: hydrogen_in_2_12 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_12: hydrogen_out_2_12 >= 0
 most_hydrogen_out_2_12: hydrogen_out_2_12 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_12: hydrogen_level_2_12 >= 0
 most_hydrogen_level_2_12: hydrogen_level_2_12 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_12: 0.62 hydrogen_in_2_12 -1.613 hydrogen_out_2_12 +hydrogen_level_2_11 -hydrogen_level_2_12 = 0
 least_shed_2_12: shed_2_12 >= 0
 balance_2_12: shed_2_12 +wind_2_12 +solar_2_12 +gas_2_12 +battery_out_2_12 -battery_in_2_12 +hydrogen_out_2_12 -hydrogen_in_2_12 +flow_1_2_12 = 841.9
 least_wind_2_13: wind_2_13 >= 0
 most_wind_2_13: wind_2_13 -0.370 wind_2 <= 0
 least_solar_2_13: solar_2_13 >= 0
 most_solar_2_13: solar_2_13 -0.568 solar_2 <= 0
 least_gas_2_13: gas_2_13 >= 0
 most_gas_2_13: gas_2_13 -1.000 gas_2 <= 0
 least_battery_in_2_13: battery_in_2_13 >= 0
 most_battery_in_2_13: battery_in_2_13 -1.000 battery_2 <= 0
 least_battery_out_2_13: battery_out_2_13 >= 0
 most_battery_out_2_13: battery_out_2_13 -1.000 battery_2 <= 0
 least_battery_level_2_13: battery_level_2_13 >= 0
 most_battery_level_2_13: battery_level_2_13 -4.000 battery_2 <= 0
 stock_battery_2_13: 0.95 battery_in_2_13 -1.053 battery_out_2_13 +battery_level_2_12 -battery_level_2_13 = 0
 least_hydrogen_in_2_13: hydrogen_in_2_13 >= 0
 most_hydrogen_in_2_13: hydrogen_in_2_13 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_13: hydrogen_out_2_13 >= 0
 most_hydrogen_out_2_13: hydrogen_out_2_13 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_13: hydrogen_level_2_13 >= 0
 most_hydrogen_level_2_13: hydrogen_level_2_13 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_13: 0.62 hydrogen_in_2_13 -1.613 hydrogen_out_2_13 +hydrogen_level_2_12 -hydrogen_level_2_13 = 0
 least_shed_2_13: shed_2_13 >= 0
 balance_2_13: shed_2_13 +wind_2_13 +solar_2_13 +gas_2_13 +battery_out_2_13 -battery_in_2_13 +hydrogen_out_2_13 -hydrogen_in_2_13 +flow_1_2_13 = 851.6
 least_wind_2_14: wind_2_14 >= 0
 most_wind_2_14: wind_2_14 -0.449 wind_2 <= 0
 least_solar_2_14: solar_2_14 >= 0
 most_solar_2_14: solar_2_14 -0.552 solar_2 <= 0
 least_gas_2_14: gas_2_14 >= 0
 most_gas_2_14: gas_2_14 -1.000 gas_2 <= 0
 least_battery_in_2_14: battery_in_2_14 >= 0
 most_battery_in_2_14: battery_in_2_14 -1.000 battery_2 <= 0
 least_battery_out_2_14: battery_out_2_14 >= 0
 most_battery_out_2_14: battery_out_2_14 -1.000 battery_2 <= 0
 least_battery_level_2_14: battery_level_2_14 >= 0
 most_battery_level_2_14: battery_level_2_14 -4.000 battery_2 <= 0
 stock_battery_2_14: 0.95 battery_in_2_14 -1.053 battery_out_2_14 +battery_level_2_13 -battery_level_2_14 = 0
 least_hydrogen_in_2_14: hydrogen_in_2_14 >= 0
 most_hydrogen_in_2_14: hydrogen_in_2_14 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_14: hydrogen_out_2_14 >= 0
 most_hydrogen_out_2_14: hydrogen_out_2_14 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_14: hydrogen_level_2_14 >= 0
 most_hydrogen_level_2_14: hydrogen_level_2_14 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_14: 0.62 hydrogen_in_2_14 -1.613 hydrogen_out_2_14 +hydrogen_level_2_13 -hydrogen_level_2_14 = 0
 least_shed_2_14: shed_2_14 >= 0
 balance_2_14: shed_2_14 +wind_2_14 +solar_2_14 +gas_2_14 +battery_out_2_14 -battery_in_2_14 +hydrogen_out_2_14 -hydrogen_in_2_14 +flow_1_2_14 = 844.9
 least_wind_2_15: wind_2_15 >= 0
 most_wind_2_15: wind_2_15 -0.605 wind_2 <= 0
 least_solar_2_15: solar_2_15 >= 0
 most_solar_2_15: solar_2_15 -0.455 solar_2 <= 0
 least_gas_2_15: gas_2_15 >= 0
 most_gas_2_15: gas_2_15 -1.000 gas_2 <= 0
 least_battery_in_2_15: battery_in_2_15 >= 0
 most_battery_in_2_15: battery_in_2_15 -1.000 battery_2 <= 0
 least_battery_out_2_15: battery_out_2_15 >= 0
 most_battery_out_2_15: battery_out_2_15 -1.000 battery_2 <= 0
 least_battery_level_2_15: battery_level_2_15 >= 0
 most_battery_level_2_15: battery_level_2_15 -4.000 battery_2 <= 0
 stock_battery_2_15: 0.95 battery_in_2_15 -1.053 battery_out_2_15 +battery_level_2_14 -battery_level_2_15 = 0
 least_hydrogen_in_2_15: hydrogen_in_2_15 >= 0
 most_hydrogen_in_2_15: hydrogen_in_2_15 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_15: hydrogen_out_2_15 >= 0
 most_hydrogen_out_2_15: hydrogen_out_2_15 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_15: hydrogen_level_2_15 >= 0
 most_hydrogen_level_2_15: hydrogen_level_2_15 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_15: 0.62 hydrogen_in_2_15 -1.613 hydrogen_out_2_15 +hydrogen_level_2_14 -hydrogen_level_2_15 = 0
 least_shed_2_15: shed_2_15 >= 0
 balance_2_15: shed_2_15 +wind_2_15 +solar_2_15 +gas_2_15 +battery_out_2_15 -battery_in_2_15 +hydrogen_out_2_15 -hydrogen_in_2_15 +flow_1_2_15 = 859.5
 least_wind_2_16: wind_2_16 >= 0
 most_wind_2_16: wind_2_16 -0.578 wind_2 <= 0
 least_solar_2_16: solar_2_16 >= 0
 most_solar_2_16: solar_2_16 -0.399 solar_2 <= 0
 least_gas_2_16: gas_2_16 >= 0
 most_gas_2_16: gas_2_16 -1.000 gas_2 <= 0
 least_battery_in_2_16: battery_in_2_16 >= 0
 most_battery_in_2_16: battery_in_2_16 -1.000 battery_2 <= 0
 least_battery_out_2_16: battery_out_2_16 >= 0
 most_battery_out_2_16: battery_out_2_16 -1.000 battery_2 <= 0
 least_battery_level_2_16: battery_level_2_16 >= 0
 most_battery_level_2_16: battery_level_2_16 -4.000 battery_2 <= 0
 stock_battery_2_16: 0.95 battery_in_2_16 -1.053 battery_out_2_16 +battery_level_2_15 -battery_level_2_16 = 0
 least_hydrogen_in_2_16: hydrogen_in_2_16 >= 0
 most_hydrogen_in_2_16: hydrogen_in_2_16 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_16: hydrogen_out_2_16 >= 0
 most_hydrogen_out_2_16: hydrogen_out_2_16 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_16: hydrogen_level_2_16 >= 0
 most_hydrogen_level_2_16: hydrogen_level_2_16 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_16: 0.62 hydrogen_in_2_16 -1.613 hydrogen_out_2_16 +hydrogen_level_2_15 -hydrogen_level_2_16 = 0
 least_shed_2_16: shed_2_16 >= 0
 balance_2_16: shed_2_16 +wind_2_16 +solar_2_16 +gas_2_16 +battery_out_2_16 -battery_in_2_16 +hydrogen_out_2_16 -hydrogen_in_2_16 +flow_1_2_16 = 853.2
 least_wind_2_17: wind_2_17 >= 0
 most_wind_2_17: wind_2_17 -0.443 wind_2 <= 0
 least_solar_2_17: solar_2_17 >= 0
 most_solar_2_17: solar_2_17 -0.275 solar_2 <= 0
 least_gas_2_17: gas_2_17 >= 0
 most_gas_2_17: gas_2_17 -1.000 gas_2 <= 0
 least_battery_in_2_17: battery_in_2_17 >= 0
 most_battery_in_2_17: battery_in_2_17 -1.000 battery_2 <= 0
 least_battery_out_2_17: battery_out_2_17 >= 0
 most_battery_out_2_17: battery_out_2_17 -1.000 battery_2 <= 0
 least_battery_level_2_17: battery_level_2_17 >= 0
 most_battery_level_2_17: battery_level_2_17 -4.000 battery_2 <= 0
 stock_battery_2_17: 0.95 battery_in_2_17 -1.053 battery_out_2_17 +battery_level_2_16 -battery_level_2_17 = 0
 least_hydrogen_in_2_17: hydrogen_in_2_17 >= 0
 most_hydrogen_in_2_17: hydrogen_in_2_17 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_17: hydrogen_out_2_17 >= 0
 most_hydrogen_out_2_17: hydrogen_out_2_17 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_17: hydrogen_level_2_17 >= 0
 most_hydrogen_level_2_17: hydrogen_level_2_17 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_17: 0.62 hydrogen_in_2_17 -1.613 hydrogen_out_2_17 +hydrogen_level_2_16 -hydrogen_level_2_17 = 0
 least_shed_2_17: shed_2_17 >= 0
 balance_2_17: shed_2_17 +wind_2_17 +solar_2_17 +gas_2_17 +battery_out_2_17 -battery_in_2_17 +hydrogen_out_2_17 -hydrogen_in_2_17 +flow_1_2_17 = 884.0
 least_wind_2_18: wind_2_18 >= 0
 most_wind_2_18: wind_2_18 -0.306 wind_2 <= 0
 least_solar_2_18: solar_2_18 >= 0
 most_solar_2_18: solar_2_18 -0.142 solar_2 <= 0
 least_gas_2_18: gas_2_18 >= 0
 most_gas_2_18: gas_2_18 -1.000 gas_2 <= 0
 least_battery_in_2_18: battery_in_2_18 >= 0
 most_battery_in_2_18: battery_in_2_18 -1.000 battery_2 <= 0
 least_battery_out_2_18: battery_out_2_18 >= 0
 most_battery_out_2_18: battery_out_2_18 -1.000 battery_2 <= 0
 least_battery_level_2_18: battery_level_2_18 >= 0
 most_battery_level_2_18: battery_level_2_18 -4.000 battery_2 <= 0
 stock_battery_2_18: 0.95 battery_in_2_18 -1.053 battery_out_2_18 +battery_level_2_17 -battery_level_2_18 = 0
 least_hydrogen_in_2_18: hydrogen_in_2_18 >= 0
 most_hydrogen_in_2_18: hydrogen_in_2_18 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_18: hydrogen_out_2_18 >= 0
 most_hydrogen_out_2_18: hydrogen_out_2_18 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_18: hydrogen_level_2_18 >= 0
 most_hydrogen_level_2_18: hydrogen_level_2_18 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_18: 0.62 hydrogen_in_2_18 -1.613 hydrogen_out_2_18 +hydrogen_level_2_17 -hydrogen_level_2_18 = 0
 least_shed_2_18: shed_2_18 >= 0
 balance_2_18: shed_2_18 +wind_2_18 +solar_2_18 +gas_2_18 +battery_out_2_18 -battery_in_2_18 +hydrogen_out_2_18 -hydrogen_in_2_18 +flow_1_2_18 = 894.6
 least_wind_2_19: wind_2_19 >= 0
 most_wind_2_19: wind_2_19 -0.251 wind_2 <= 0
 least_solar_2_19: solar_2_19 >= 0
 most_solar_2_19: solar_2_19 <= 0
 least_gas_2_19: gas_2_19 >= 0
 most_gas_2_19: gas_2_19 -1.000 gas_2 <= 0
 least_battery_in_2_19: battery_in_2_19 >= 0
 most_battery_in_2_19: battery_in_2_19 -1.000 battery_2 <= 0
 least_battery_out_2_19: battery_out_2_19 >= 0
 most_battery_out_2_19: battery_out_2_19 -1.000 battery_2 <= 0
 least_battery_level_2_19: battery_level_2_19 >= 0
 most_battery_level_2_19: battery_level_2_19 -4.000 battery_2 <= 0
 stock_battery_2_19: 0.95 battery_in_2_19 -1.053 battery_out_2_19 +battery_level_2_18 -battery_level_2_19 = 0
 least_hydrogen_in_2_19: hydrogen_in_2_19 >= 0
 most_hydrogen_in_2_19: hydrogen_in_2_19 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_19: hydrogen_out_2_19 >= 0
 most_hydrogen_out_2_19: hydrogen_out_2_19 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_19: hydrogen_level_2_19 >= 0
 most_hydrogen_level_2_19: hydrogen_level_2_19 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_19: 0.62 hydrogen_in_2_19 -1.613 hydrogen_out_2_19 +hydrogen_level_2_18 -hydrogen_level_2_19 = 0
 least_shed_2_19: shed_2_19 >= 0
 balance_2_19: shed_2_19 +wind_2_19 +solar_2_19 +gas_2_19 +battery_out_2_19 -battery_in_2_19 +hydrogen_out_2_19 -hydrogen_in_2_19 +flow_1_2_19 = 897.1
 least_wind_2_20: wind_2_20 >= 0
 most_wind_2_20: wind_2_20 -0.228 wind_2 <= 0
 least_solar_2_20: solar_2_20 >= 0
 most_solar_2_20: solar_2_20 <= 0
 least_gas_2_20: gas_2_20 >= 0
 most_gas_2_20: gas_2_20 -1.000 gas_2 <= 0
 least_battery_in_2_20: battery_in_2_20 >= 0
 most_battery_in_2_20: battery_in_2_20 -1.000 battery_2 <= 0
 least_battery_out_2_20: battery_out_2_20 >= 0
 most_battery_out_2_20: battery_out_2_20 -1.000 battery_2 <= 0
 least_battery_level_2_20: battery_level_2_20 >= 0
 most_battery_level_2_20: battery_level_2_20 -4.000 battery_2 <= 0
 stock_battery_2_20: 0.95 battery_in_2_20 -1.053 battery_out_2_20 +battery_level_2_19 -battery_level_2_20 = 0
 least_hydrogen_in_2_20: hydrogen_in_2_20 >= 0
 most_hydrogen_in_2_20: hydrogen_in_2_20 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_20: hydrogen_out_2_20 >= 0
 most_hydrogen_out_2_20: hydrogen_out_2_20 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_20: hydrogen_level_2_20 >= 0
 most_hydrogen_level_2_20: hydrogen_level_2_20 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_20: 0.62 hydrogen_in_2_20 -1.613 hydrogen_out_2_20 +hydrogen_level_2_19 -hydrogen_level_2_20 = 0
 least_shed_2_20: shed_2_20 >= 0
 balance_2_20: shed_2_20 +wind_2_20 +solar_2_20 +gas_2_20 +battery_out_2_20 -battery_in_2_20 +hydrogen_out_2_20 -hydrogen_in_2_20 +flow_1_2_20 = 908.7
 least_wind_2_21: wind_2_21 >= 0
 most_wind_2_21: wind_2_21 -0.188 wind_2 <= 0
 least_solar_2_21: solar_2_21 >= 0
 most_solar_2_21: solar_2_21 <= 0
 least_gas_2_21: gas_2_21 >= 0
 most_gas_2_21: gas_2_21 -1.000 gas_2 <= 0
 least_battery_in_2_21: battery_in_2_21 >= 0
 most_battery_in_2_21: battery_in_2_21 -1.000 battery_2 <= 0
 least_battery_out_2_21: battery_out_2_21 >= 0
 most_battery_out_2_21: battery_out_2_21 -1.000 battery_2 <= 0
 least_battery_level_2_21: battery_level_2_21 >= 0
 most_battery_level_2_21: battery_level_2_21 -4.000 battery_2 <= 0
 stock_battery_2_21: 0.95 battery_in_2_21 -1.053 battery_out_2_21 +battery_level_2_20 -battery_level_2_21 = 0
 least_hydrogen_in_2_21: hydrogen_in_2_21 >= 0
 most_hydrogen_in_2_21: hydrogen_in_2_21 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_21: hydrogen_out_2_21 >= 0
 most_hydrogen_out_2_21: hydrogen_out_2_21 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_21: hydrogen_level_2_21 >= 0
 most_hydrogen_level_2_21: hydrogen_level_2_21 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_21: 0.62 hydrogen_in_2_21 -1.613 hydrogen_out_2_21 +hydrogen_level_2_20 -hydrogen_level_2_21 = 0
 least_shed_2_21: shed_2_21 >= 0
 balance_2_21: shed_2_21 +wind_2_21 +solar_2_21 +gas_2_21 +battery_out_2_21 -battery_in_2_21 +hydrogen_out_2_21 -hydrogen_in_2_21 +flow_1_2_21 = 870.9
 least_wind_2_22: wind_2_22 >= 0
 most_wind_2_22: wind_2_22 -0.192 wind_2 <= 0
 least_solar_2_22: solar_2_22 >= 0
 most_solar_2_22: solar_2_22 <= 0
 least_gas_2_22: gas_2_22 >= 0
 most_gas_2_22: gas_2_22 -1.000 gas_2 <= 0
 least_battery_in_2_22: battery_in_2_22 >= 0
 most_battery_in_2_22: battery_in_2_22 -1.000 battery_2 <= 0
 least_battery_out_2_22: battery_out_2_22 >= 0
 most_battery_out_2_22: battery_out_2_22 -1.000 battery_2 <= 0
 least_battery_level_2_22: battery_level_2_22 >= 0
 most_battery_level_2_22: battery_level_2_22 -4.000 battery_2 <= 0
 stock_battery_2_22: 0.95 battery_in_2_22 -1.053 battery_out_2_22 +battery_level_2_21 -battery_level_2_22 = 0
 least_hydrogen_in_2_22: hydrogen_in_2_22 >= 0
 most_hydrogen_in_2_22: hydrogen_in_2_22 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_22: hydrogen_out_2_22 >= 0
 most_hydrogen_out_2_22: hydrogen_out_2_22 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_22: hydrogen_level_2_22 >= 0
 most_hydrogen_level_2_22: hydrogen_level_2_22 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_22: 0.62 hydrogen_in_2_22 -1.613 hydrogen_out_2_22 +hydrogen_level_2_21 -hydrogen_level_2_22 = 0
 least_shed_2_22: shed_2_22 >= 0
 balance_2_22: shed_2_22 +wind_2_22 +solar_2_22 +gas_2_22 +battery_out_2_22 -battery_in_2_22 +hydrogen_out_2_22 -hydrogen_in_2_22 +flow_1_2_22 = 819.5
 least_wind_2_23: wind_2_23 >= 0
 most_wind_2_23: wind_2_23 -0.184 wind_2 <= 0
 least_solar_2_23: solar_2_23 >= 0
 most_solar_2_23: solar_2_23 <= 0
 least_gas_2_23: gas_2_23 >= 0
 most_gas_2_23: gas_2_23 -1.000 gas_2 <= 0
 least_battery_in_2_23: battery_in_2_23 >= 0
 most_battery_in_2_23: battery_in_2_23 -1.000 battery_2 <= 0
 least_battery_out_2_23: battery_out_2_23 >= 0
 most_battery_out_2_23: battery_out_2_23 -1.000 battery_2 <= 0
 least_battery_level_2_23: battery_level_2_23 >= 0
 most_battery_level_2_23: battery_level_2_23 -4.000 battery_2 <= 0
 stock_battery_2_23: 0.95 battery_in_2_23 -1.053 battery_out_2_23 +battery_level_2_22 -battery_level_2_23 = 0
 least_hydrogen_in_2_23: hydrogen_in_2_23 >= 0
 most_hydrogen_in_2_23: hydrogen_in_2_23 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_23: hydrogen_out_2_23 >= 0
 most_hydrogen_out_2_23: hydrogen_out_2_23 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_23: hydrogen_level_2_23 >= 0
 most_hydrogen_level_2_23: hydrogen_level_2_23 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_23: 0.62 hydrogen_in_2_23 -1.613 hydrogen_out_2_23 +hydrogen_level_2_22 -hydrogen_level_2_23 = 0
 least_shed_2_23: shed_2_23 >= 0
 balance_2_23: shed_2_23 +wind_2_23 +solar_2_23 +gas_2_23 +battery_out_2_23 -battery_in_2_23 +hydrogen_out_2_23 -hydrogen_in_2_23 +flow_1_2_23 = 764.9
 least_wind_2_24: wind_2_24 >= 0
 most_wind_2_24: wind_2_24 -0.101 wind_2 <= 0
 least_solar_2_24: solar_2_24 >= 0
 most_solar_2_24: solar_2_24 <= 0
 least_gas_2_24: gas_2_24 >= 0
 most_gas_2_24: gas_2_24 -1.000 gas_2 <= 0
 least_battery_in_2_24: battery_in_2_24 >= 0
 most_battery_in_2_24: battery_in_2_24 -1.000 battery_2 <= 0
 least_battery_out_2_24: battery_out_2_24 >= 0
 most_battery_out_2_24: battery_out_2_24 -1.000 battery_2 <= 0
 least_battery_level_2_24: battery_level_2_24 >= 0
 most_battery_level_2_24: battery_level_2_24 -4.000 battery_2 <= 0
 stock_battery_2_24: 0.95 battery_in_2_24 -1.053 battery_out_2_24 +battery_level_2_23 -battery_level_2_24 = 0
 least_hydrogen_in_2_24: hydrogen_in_2_24 >= 0
 most_hydrogen_in_2_24: hydrogen_in_2_24 -1.000 hydrogen_2 <= 0
 least_hydrogen_out_2_24: hydrogen_out_2_24 >= 0
 most_hydrogen_out_2_24: hydrogen_out_2_24 -1.000 hydrogen_2 <= 0
 least_hydrogen_level_2_24: hydrogen_level_2_24 >= 0
 most_hydrogen_level_2_24: hydrogen_level_2_24 -150.000 hydrogen_2 <= 0
 stock_hydrogen_2_24: 0.62 hydrogen_in_2_24 -1.613 hydrogen_out_2_24 +hydrogen_level_2_23 -hydrogen_level_2_24 = 0
 least_shed_2_24: shed_2_24 >= 0
 balance_2_24: shed_2_24 +wind_2_24 +solar_2_24 +gas_2_24 +battery_out_2_24 -battery_in_2_24 +hydrogen_out_2_24 -hydrogen_in_2_24 +flow_1_2_24 = 697.5
 emissions:
 +138.7 gas_1_1
 +138.7 gas_1_2
 +138.7 gas_1_3
 +138.7 gas_1_4
 +138.7 gas_1_5
 +138.7 gas_1_6
 +138.7 gas_1_7
 +138.7 gas_1_8
 +138.7 gas_1_9
 +138.7 gas_1_10
 +138.7 gas_1_11
 +138.7 gas_1_12
 +138.7 gas_1_13
 +138.7 gas_1_14
 +138.7 gas_1_15
 +138.7 gas_1_16
 +138.7 gas_1_17
 +138.7 gas_1_18
 +138.7 gas_1_19
 +138.7 gas_1_20
 +138.7 gas_1_21
 +138.7 gas_1_22
 +138.7 gas_1_23
 +138.7 gas_1_24
 +138.7 gas_2_1
 +138.7 gas_2_2
 +138.7 gas_2_3
 +138.7 gas_2_4
 +138.7 gas_2_5
 +138.7 gas_2_6
 +138.7 gas_2_7
 +138.7 gas_2_8
 +138.7 gas_2_9
 +138.7 gas_2_10
 +138.7 gas_2_11
 +138.7 gas_2_12
 +138.7 gas_2_13
 +138.7 gas_2_14
 +138.7 gas_2_15
 +138.7 gas_2_16
 +138.7 gas_2_17
 +138.7 gas_2_18
 +138.7 gas_2_19
 +138.7 gas_2_20
 +138.7 gas_2_21
 +138.7 gas_2_22
 +138.7 gas_2_23
 +138.7 gas_2_24
 <= 730099
Bounds
 wind_1 free
 solar_1 free
 gas_1 free
 battery_1 free
 hydrogen_1 free
 line_1_2 free
 flow_1_2_1 free
 flow_1_2_2 free
 flow_1_2_3 free
 flow_1_2_4 free
 flow_1_2_5 free
 flow_1_2_6 free
 flow_1_2_7 free
 flow_1_2_8 free
 flow_1_2_9 free
 flow_1_2_10 free
 flow_1_2_11 free
 flow_1_2_12 free
 flow_1_2_13 free
 flow_1_2_14 free
 flow_1_2_15 free
 flow_1_2_16 free
 flow_1_2_17 free
 flow_1_2_18 free
 flow_1_2_19 free
 flow_1_2_20 free
 flow_1_2_21 free
 flow_1_2_22 free
 flow_1_2_23 free
 flow_1_2_24 free
 shed_1_1 free
 wind_1_1 free
 solar_1_1 free
 gas_1_1 free
 battery_in_1_1 free
 battery_out_1_1 free
 battery_level_1_1 free
 hydrogen_in_1_1 free
 hydrogen_out_1_1 free
 hydrogen_level_1_1 free
 shed_1_2 free
 wind_1_2 free
 solar_1_2 free
 gas_1_2 free
 battery_in_1_2 free
 battery_out_1_2 free
 battery_level_1_2 free
 hydrogen_in_1_2 free
 hydrogen_out_1_2 free
 hydrogen_level_1_2 free
 shed_1_3 free
 wind_1_3 free
 solar_1_3 free
 gas_1_3 free
 battery_in_1_3 free
 battery_out_1_3 free
 battery_level_1_3 free
 hydrogen_in_1_3 free
 hydrogen_out_1_3 free
 hydrogen_level_1_3 free
 shed_1_4 free
 wind_1_4 free
 solar_1_4 free
 gas_1_4 free
 battery_in_1_4 free
 battery_out_1_4 free
 battery_level_1_4 free
 hydrogen_in_1_4 free
 hydrogen_out_1_4 free
 hydrogen_level_1_4 free
 shed_1_5 free
 wind_1_5 free
 solar_1_5 free
 gas_1_5 free
 battery_in_1_5 free
 battery_out_1_5 free
 battery_level_1_5 free
 hydrogen_in_1_5 free
 hydrogen_out_1_5 free
 hydrogen_level_1_5 free
 shed_1_6 free
 wind_1_6 free
 solar_1_6 free
 gas_1_6 free
 battery_in_1_6 free
 battery_out_1_6 free
 battery_level_1_6 free
 hydrogen_in_1_6 free
 hydrogen_out_1_6 free
 hydrogen_level_1_6 free
 shed_1_7 free
 wind_1_7 free
 solar_1_7 free
 gas_1_7 free
 battery_in_1_7 free
 battery_out_1_7 free
 battery_level_1_7 free
 hydrogen_in_1_7 free
 hydrogen_out_1_7 free
 hydrogen_level_1_7 free
 shed_1_8 free
 wind_1_8 free
 solar_1_8 free
 gas_1_8 free
 battery_in_1_8 free
 battery_out_1_8 free
 battery_level_1_8 free
 hydrogen_in_1_8 free
 hydrogen_out_1_8 free
 hydrogen_level_1_8 free
 shed_1_9 free
 wind_1_9 free
 solar_1_9 free
 gas_1_9 free
 battery_in_1_9 free
 battery_out_1_9 free
 battery_level_1_9 free
 hydrogen_in_1_9 free
 hydrogen_out_1_9 free
 hydrogen_level_1_9 free
 shed_1_10 free
 wind_1_10 free
 solar_1_10 free
 gas_1_10 free
 battery_in_1_10 free
 battery_out_1_10 free
 battery_level_1_10 free
 hydrogen_in_1_10 free
 hydrogen_out_1_10 free
 hydrogen_level_1_10 free
 shed_1_11 free
 wind_1_11 free
 solar_1_11 free
 gas_1_11 free
 battery_in_1_11 free
 battery_out_1_11 free
 battery_level_1_11 free
 hydrogen_in_1_11 free
 hydrogen_out_1_11 free
 hydrogen_level_1_11 free
 shed_1_12 free
 wind_1_12 free
 solar_1_12 free
 gas_1_12 free
 battery_in_1_12 free
 battery_out_1_12 free
 battery_level_1_12 free
 hydrogen_in_1_12 free
 hydrogen_out_1_12 free
 hydrogen_level_1_12 free
 shed_1_13 free
 wind_1_13 free
 solar_1_13 free
 gas_1_13 free
 battery_in_1_13 free
 battery_out_1_13 free
 battery_level_1_13 free
 hydrogen_in_1_13 free
 hydrogen_out_1_13 free
 hydrogen_level_1_13 free
 shed_1_14 free
 wind_1_14 free
 solar_1_14 free
 gas_1_14 free
 battery_in_1_14 free
 battery_out_1_14 free
 battery_level_1_14 free
 hydrogen_in_1_14 free
 hydrogen_out_1_14 free
 hydrogen_level_1_14 free
 shed_1_15 free
 wind_1_15 free
 solar_1_15 free
 gas_1_15 free
 battery_in_1_15 free
 battery_out_1_15 free
 battery_level_1_15 free
 hydrogen_in_1_15 free
 hydrogen_out_1_15 free
 hydrogen_level_1_15 free
 shed_1_16 free
 wind_1_16 free
 solar_1_16 free
 gas_1_16 free
 battery_in_1_16 free
 battery_out_1_16 free
 battery_level_1_16 free
 hydrogen_in_1_16 free
 hydrogen_out_1_16 free
 hydrogen_level_1_16 free
 shed_1_17 free
 wind_1_17 free
 solar_1_17 free
 gas_1_17 free
 battery_in_1_17 free
 battery_out_1_17 free
 battery_level_1_17 free
 hydrogen_in_1_17 free
 hydrogen_out_1_17 free
 hydrogen_level_1_17 free
 shed_1_18 free
 wind_1_18 free
 solar_1_18 free
 gas_1_18 free
 battery_in_1_18 free
 battery_out_1_18 free
 battery_level_1_18 free
 hydrogen_in_1_18 free
 hydrogen_out_1_18 free
 hydrogen_level_1_18 free
 shed_1_19 free
 wind_1_19 free
 solar_1_19 free
 gas_1_19 free
 battery_in_1_19 free
 battery_out_1_19 free
 battery_level_1_19 free
 hydrogen_in_1_19 free
 hydrogen_out_1_19 free
 hydrogen_level_1_19 free
 shed_1_20 free
 wind_1_20 free
 solar_1_20 free
 gas_1_20 free
 battery_in_1_20 free
 battery_out_1_20 free
 battery_level_1_20 free
 hydrogen_in_1_20 free
 hydrogen_out_1_20 free
 hydrogen_level_1_20 free
 shed_1_21 free
 wind_1_21 free
 solar_1_21 free
 gas_1_21 free
 battery_in_1_21 free
 battery_out_1_21 free
 battery_level_1_21 free
 hydrogen_in_1_21 free
 hydrogen_out_1_21 free
 hydrogen_level_1_21 free
 shed_1_22 free
 wind_1_22 free
 solar_1_22 free
 gas_1_22 free
 battery_in_1_22 free
 battery_out_1_22 free
 battery_level_1_22 free
 hydrogen_in_1_22 free
 hydrogen_out_1_22 free
 hydrogen_level_1_22 free
 shed_1_23 free
 wind_1_23 free
 solar_1_23 free
 gas_1_23 free
 battery_in_1_23 free
 battery_out_1_23 free
 battery_level_1_23 free
 hydrogen_in_1_23 free
 hydrogen_out_1_23 free
 hydrogen_level_1_23 free
 shed_1_24 free
 wind_1_24 free
 solar_1_24 free
 gas_1_24 free
 battery_in_1_24 free
 battery_out_1_24 free
 battery_level_1_24 free
 hydrogen_in_1_24 free
 hydrogen_out_1_24 free
 hydrogen_level_1_24 free
 wind_2 free
 solar_2 free
 gas_2 free
 battery_2 free
 hydrogen_2 free
 shed_2_1 free
 wind_2_1 free
 solar_2_1 free
 gas_2_1 free
 battery_in_2_1 free
 battery_out_2_1 free
 battery_level_2_1 free
 hydrogen_in_2_1 free
 hydrogen_out_2_1 free
 hydrogen_level_2_1 free
 shed_2_2 free
 wind_2_2 free
 solar_2_2 free
 gas_2_2 free
 battery_in_2_2 free
 battery_out_2_2 free
 battery_level_2_2 free
 hydrogen_in_2_2 free
 hydrogen_out_2_2 free
 hydrogen_level_2_2 free
 shed_2_3 free
 wind_2_3 free
 solar_2_3 free
 gas_2_3 free
 battery_in_2_3 free
 battery_out_2_3 free
 battery_level_2_3 free
 hydrogen_in_2_3 free
 hydrogen_out_2_3 free
 hydrogen_level_2_3 free
 shed_2_4 free
 wind_2_4 free
 solar_2_4 free
 gas_2_4 free
 battery_in_2_4 free
 battery_out_2_4 free
 battery_level_2_4 free
 hydrogen_in_2_4 free
 hydrogen_out_2_4 free
 hydrogen_level_2_4 free
 shed_2_5 free
 wind_2_5 free
 solar_2_5 free
 gas_2_5 free
 battery_in_2_5 free
 battery_out_2_5 free
 battery_level_2_5 free
 hydrogen_in_2_5 free
 hydrogen_out_2_5 free
 hydrogen_level_2_5 free
 shed_2_6 free
 wind_2_6 free
 solar_2_6 free
 gas_2_6 free
 battery_in_2_6 free
 battery_out_2_6 free
 battery_level_2_6 free
 hydrogen_in_2_6 free
 hydrogen_out_2_6 free
 hydrogen_level_2_6 free
 shed_2_7 free
 wind_2_7 free
 solar_2_7 free
 gas_2_7 free
 battery_in_2_7 free
 battery_out_2_7 free
 battery_level_2_7 free
 hydrogen_in_2_7 free
 hydrogen_out_2_7 free
 hydrogen_level_2_7 free
 shed_2_8 free
 wind_2_8 free
 solar_2_8 free
 gas_2_8 free
 battery_in_2_8 free
 battery_out_2_8 free
 battery_level_2_8 free
 hydrogen_in_2_8 free
 hydrogen_out_2_8 free
 hydrogen_level_2_8 free
 shed_2_9 free
 wind_2_9 free
 solar_2_9 free
 gas_2_9 free
 battery_in_2_9 free
 battery_out_2_9 free
 battery_level_2_9 free
 hydrogen_in_2_9 free
 hydrogen_out_2_9 free
 hydrogen_level_2_9 free
 shed_2_10 free
 wind_2_10 free
 solar_2_10 free
 gas_2_10 free
 battery_in_2_10 free
 battery_out_2_10 free
 battery_level_2_10 free
 hydrogen_in_2_10 free
 hydrogen_out_2_10 free
 hydrogen_level_2_10 free
 shed_2_11 free
 wind_2_11 free
 solar_2_11 free
 gas_2_11 free
 battery_in_2_11 free
 battery_out_2_11 free
 battery_level_2_11 free
 hydrogen_in_2_11 free
 hydrogen_out_2_11 free
 hydrogen_level_2_11 free
 shed_2_12 free
 wind_2_12 free
 solar_2_12 free
 gas_2_12 free
 battery_in_2_12 free
 battery_out_2_12 free
 battery_level_2_12 free
 hydrogen_in_2_12 free
 hydrogen_out_2_12 free
 hydrogen_level_2_12 free
 shed_2_13 free
 wind_2_13 free
 solar_2_13 free
 gas_2_13 free
 battery_in_2_13 free
 battery_out_2_13 free
 battery_level_2_13 free
 hydrogen_in_2_13 free
 hydrogen_out_2_13 free
 hydrogen_level_2_13 free
 shed_2_14 free
 wind_2_14 free
 solar_2_14 free
 gas_2_14 free
 battery_in_2_14 free
 battery_out_2_14 free
 battery_level_2_14 free
 hydrogen_in_2_14 free
 hydrogen_out_2_14 free
 hydrogen_level_2_14 free
 shed_2_15 free
 wind_2_15 free
 solar_2_15 free
 gas_2_15 free
 battery_in_2_15 free
 battery_out_2_15 free
 battery_level_2_15 free
 hydrogen_in_2_15 free
 hydrogen_out_2_15 free
 hydrogen_level_2_15 free
 shed_2_16 free
 wind_2_16 free
 solar_2_16 free
 gas_2_16 free
 battery_in_2_16 free
 battery_out_2_16 free
 battery_level_2_16 free
 hydrogen_in_2_16 free
 hydrogen_out_2_16 free
 hydrogen_level_2_16 free
 shed_2_17 free
 wind_2_17 free
 solar_2_17 free
 gas_2_17 free
 battery_in_2_17 free
 battery_out_2_17 free
 battery_level_2_17 free
 hydrogen_in_2_17 free
 hydrogen_out_2_17 free
 hydrogen_level_2_17 free
 shed_2_18 free
 wind_2_18 free
 solar_2_18 free
 gas_2_18 free
 battery_in_2_18 free
 battery_out_2_18 free
 battery_level_2_18 free
 hydrogen_in_2_18 free
 hydrogen_out_2_18 free
 hydrogen_level_2_18 free
 shed_2_19 free
 wind_2_19 free
 solar_2_19 free
 gas_2_19 free
 battery_in_2_19 free
 battery_out_2_19 free
 battery_level_2_19 free
 hydrogen_in_2_19 free
 hydrogen_out_2_19 free
 hydrogen_level_2_19 free
 shed_2_20 free
 wind_2_20 free
 solar_2_20 free
 gas_2_20 free
 battery_in_2_20 free
 battery_out_2_20 free
 battery_level_2_20 free
 hydrogen_in_2_20 free
 hydrogen_out_2_20 free
 hydrogen_level_2_20 free
 shed_2_21 free
 wind_2_21 free
 solar_2_21 free
 gas_2_21 free
 battery_in_2_21 free
 battery_out_2_21 free
 battery_level_2_21 free
 hydrogen_in_2_21 free
 hydrogen_out_2_21 free
 hydrogen_level_2_21 free
 shed_2_22 free
 wind_2_22 free
 solar_2_22 free
 gas_2_22 free
 battery_in_2_22 free
 battery_out_2_22 free
 battery_level_2_22 free
 hydrogen_in_2_22 free
 hydrogen_out_2_22 free
 hydrogen_level_2_22 free
 shed_2_23 free
 wind_2_23 free
 solar_2_23 free
 gas_2_23 free
 battery_in_2_23 free
 battery_out_2_23 free
 battery_level_2_23 free
 hydrogen_in_2_23 free
 hydrogen_out_2_23 free
 hydrogen_level_2_23 free
 shed_2_24 free
 wind_2_24 free
 solar_2_24 free
 gas_2_24 free
 battery_in_2_24 free
 battery_out_2_24 free
 battery_level_2_24 free
 hydrogen_in_2_24 free
 hydrogen_out_2_24 free
 hydrogen_level_2_24 free
End
