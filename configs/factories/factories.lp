Maximize
 profit:
  + 35 make1_1
  + 49 make1_2
  + 40 make1_3
  + 45 make1_4
  + 11 make1_5
  + 18 make1_6
  + 15 make1_7
  + 23 make1_8
  + 10 make2_1
  + 40 make2_2
  + 27 make2_3
  + 40 make2_4
  + 34 make2_5
  + 12 make2_6
  + 26 make2_7
  + 29 make2_8
  + 45 make3_1
  + 11 make3_2
  + 24 make3_3
  + 42 make3_4
  + 16 make3_5
  + 14 make3_6
  + 15 make3_7
  + 46 make3_8
  + 33 make4_1
  + 49 make4_2
  + 39 make4_3
  + 21 make4_4
  + 41 make4_5
  + 44 make4_6
  + 46 make4_7
  + 12 make4_8
  + 23 make5_1
  + 46 make5_2
  + 25 make5_3
  + 30 make5_4
  + 23 make5_5
  + 11 make5_6
  + 18 make5_7
  + 14 make5_8
  + 32 make6_1
  + 49 make6_2
  + 45 make6_3
  + 28 make6_4
  + 11 make6_5
  + 42 make6_6
  + 48 make6_7
  + 48 make6_8
Subject To
 demand1: + make1_1 + make2_1 + make3_1 + make4_1 + make5_1 + make6_1 <= 17
 demand2: + make1_2 + make2_2 + make3_2 + make4_2 + make5_2 + make6_2 <= 17
 demand3: + make1_3 + make2_3 + make3_3 + make4_3 + make5_3 + make6_3 <= 10
 demand4: + make1_4 + make2_4 + make3_4 + make4_4 + make5_4 + make6_4 <= 8
 demand5: + make1_5 + make2_5 + make3_5 + make4_5 + make5_5 + make6_5 <= 10
 demand6: + make1_6 + make2_6 + make3_6 + make4_6 + make5_6 + make6_6 <= 17
 demand7: + make1_7 + make2_7 + make3_7 + make4_7 + make5_7 + make6_7 <= 11
 demand8: + make1_8 + make2_8 + make3_8 + make4_8 + make5_8 + make6_8 <= 7
 machine1_1: + 1 make1_1 + 9 make1_2 + 8 make1_3 + 6 make1_4 + 1 make1_5 + 3 make1_6 + 3 make1_7 + 9 make1_8 <= 63
 machine1_2: + 8 make1_1 + 7 make1_2 + 3 make1_3 + 5 make1_4 + 3 make1_5 + 6 make1_6 + 1 make1_7 + 2 make1_8 <= 62
 machine1_3: + 9 make1_1 + 5 make1_2 + 6 make1_3 + 5 make1_4 + 5 make1_5 + 9 make1_6 + 4 make1_7 + 4 make1_8 <= 54
 machine2_1: + 3 make2_1 + 9 make2_2 + 9 make2_3 + 5 make2_4 + 2 make2_5 + 4 make2_6 + 7 make2_7 + 3 make2_8 <= 52
 machine2_2: + 4 make2_1 + 7 make2_2 + 2 make2_3 + 6 make2_4 + 2 make2_5 + 9 make2_6 + 4 make2_7 + 6 make2_8 <= 64
 machine2_3: + 8 make2_1 + 3 make2_2 + 5 make2_3 + 2 make2_4 + 7 make2_5 + 7 make2_6 + 2 make2_7 + 4 make2_8 <= 69
 machine3_1: + 9 make3_1 + 3 make3_2 + 7 make3_3 + 7 make3_4 + 2 make3_5 + 7 make3_6 + 3 make3_7 + 3 make3_8 <= 55
 machine3_2: + 1 make3_1 + 9 make3_2 + 9 make3_3 + 4 make3_4 + 3 make3_5 + 6 make3_6 + 6 make3_7 + 7 make3_8 <= 53
 machine3_3: + 2 make3_1 + 3 make3_2 + 8 make3_3 + 6 make3_4 + 8 make3_5 + 3 make3_6 + 1 make3_7 + 2 make3_8 <= 61
 machine4_1: + 1 make4_1 + 1 make4_2 + 7 make4_3 + 8 make4_4 + 5 make4_5 + 4 make4_6 + 5 make4_7 + 9 make4_8 <= 48
 machine4_2: + 9 make4_1 + 6 make4_2 + 2 make4_3 + 1 make4_4 + 2 make4_5 + 6 make4_6 + 3 make4_7 + 4 make4_8 <= 47
 machine4_3: + 3 make4_1 + 3 make4_2 + 3 make4_3 + 2 make4_4 + 4 make4_5 + 9 make4_6 + 7 make4_7 + 7 make4_8 <= 65
 machine5_1: + 6 make5_1 + 4 make5_2 + 1 make5_3 + 7 make5_4 + 6 make5_5 + 3 make5_6 + 4 make5_7 + 5 make5_8 <= 41
 machine5_2: + 8 make5_1 + 1 make5_2 + 1 make5_3 + 6 make5_4 + 1 make5_5 + 6 make5_6 + 9 make5_7 + 9 make5_8 <= 54
 machine5_3: + 3 make5_1 + 1 make5_2 + 3 make5_3 + 1 make5_4 + 6 make5_5 + 5 make5_6 + 3 make5_7 + 4 make5_8 <= 50
 machine6_1: + 3 make6_1 + 8 make6_2 + 2 make6_3 + 2 make6_4 + 3 make6_5 + 2 make6_6 + 8 make6_7 + 4 make6_8 <= 54
 machine6_2: + 8 make6_1 + 8 make6_2 + 3 make6_3 + 9 make6_4 + 6 make6_5 + 8 make6_6 + 6 make6_7 + 7 make6_8 <= 45
 machine6_3: + 3 make6_1 + 1 make6_2 + 5 make6_3 + 4 make6_4 + 8 make6_5 + 8 make6_6 + 2 make6_7 + 3 make6_8 <= 66
End
