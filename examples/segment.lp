\ Two variables in standard form, so that the plane of the products holds all of them.
Minimize
 cost: 2 x1 + x2
Subject To
 share: x1 + x2 = 1
End
