g3 1 1 0	# problem tank
 3 2 1 1 1	# vars, constraints, objectives, ranges, eqns
 1 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 2 2	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 1 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 3	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 1 0 0 0 0	# common exprs: b,c,o,c1,o1
S4 1 scaling_factor
0 2.5
S1 1 priority
1 7
V3 1 0
1 0.5
o5
v0
n2
C0
o2
v3
v1
C1
n1
O0 1
o54
3
o43
v3
o16
v1
n-4
d1
1 0.25
x2
0 2
1 3
r
4 10
0 -1 6
b
2 0.5
3
1 8
k2
1
3
J0 2
0 0
1 0
J1 2
1 1
2 -2
G0 3
0 0
1 0
2 1.5
