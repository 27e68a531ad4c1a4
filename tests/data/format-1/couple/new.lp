Minimize
 cost: 4 cut
Subject To
 emitted: co2 + cut = 4
End
