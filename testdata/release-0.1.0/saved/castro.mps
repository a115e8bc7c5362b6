* The worked example of Jordi Castro's lectures on primal-dual methods; see docs/methods.md.
NAME          EXAMPLE
ROWS
 N  cost
 E  c1
 E  c2
 E  c3
COLUMNS
    x1        cost      -3             c1        4
    x1        c2        3              c3        1
    x2        cost      -2             c1        -2
    x2        c2        4              c3        1
    x3        c1        1
    x4        c2        -1
    x5        c3        1
RHS
    rhs       c1        5              c2        1
    rhs       c3        2
ENDATA
