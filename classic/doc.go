// Package classic holds the interior-point methods of the textbooks, for study,
// for teaching, and as a start for new ones. To solve a problem quickly, call
// [dikin.Solve].
//
// Each method works on the problem as it is given, without presolve or scaling,
// and solves its linear systems sparsely. Its answer is checked like any other
// before it earns a verdict, and one that cannot finish says why in the
// solution's Reason. docs/methods.md describes the methods and their parameters.
//
// The package also has the objects that those methods are about: the analytic
// centre, the central path, the Dikin ellipsoid, and phase I.
//
// # Notation
//
// Slacks and shifts bring every problem to the standard form
//
//	minimise f(x)  subject to  Ax = b,  xⱼ ≥ 0 for j < n,
//
// whose other variables are free. The rows have the duals y, and the n signs the
// duals s. X and S are the diagonal matrices of x and s, e is a vector of ones,
// μ = xᵀs/n, r_b = Ax − b and r_c = Aᵀy + s − ∇f(x). A nonlinear inequality is a
// row with a slack, and A is then the Jacobian.
package classic
