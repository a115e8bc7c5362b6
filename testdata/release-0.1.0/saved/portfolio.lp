\ Markowitz's portfolio: the least variance at an expected return of 6%.
Minimize
 variance: [ 0.0008 cash ^ 2 + 0.0072 bonds ^ 2 + 0.0648 shares ^ 2 + 0.0392 property ^ 2
   + 0.0040 bonds * shares + 0.0032 bonds * property + 0.0560 shares * property ] / 2
Subject To
 budget: cash + bonds + shares + property = 1
 return: 0.015 cash + 0.035 bonds + 0.085 shares + 0.065 property >= 0.06
Bounds
 property <= 0.25
End
