\ Two variables, so that --report can draw the feasible region and the way through it.
Maximize
 value: 5 tomatoes + 4 beans
Subject To
 ground:  tomatoes + beans <= 10
 water:   3 tomatoes + beans <= 24
 compost: - tomatoes + 2 beans <= 11
 variety: tomatoes + 3 beans >= 4
End
