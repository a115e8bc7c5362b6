\ A convex problem in two variables: a disc, cut by a line.
Minimize
 cost: - 2 x - y
Subject To
 pond:  [ x ^ 2 + y ^ 2 ] <= 4
 fence: x - y <= 0.5
Bounds
 x free
 y free
End
