Minimize
 cost: cut
Subject To
 emitted: co2 + cut = 6
Bounds
 cut <= 2
End
