package dikin

import "time"

// Status says how a solve ended.
type Status string

// The first three are verdicts, checked on the problem as it was given. The
// others claim nothing, and come with the best point that was found.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"

	TimeLimit      Status = "time_limit"      // the time limit or the context's deadline passed
	IterationLimit Status = "iteration_limit" // the iteration limit was reached
	MemoryLimit    Status = "memory_limit"    // a stage would not fit
	Interrupted    Status = "interrupted"     // the context was cancelled
	Stalled        Status = "stalled"         // the method made no more progress
)

// Solution is the result of a solve.
//
// A dual is the derivative of the optimal objective by the bound that it rests
// on, whether the problem minimises or maximises: Cost + Qx = AᵀDuals + ReducedCosts.
type Solution struct {
	Status Status
	// Local marks a verdict that may not hold globally: on a nonlinear problem, or
	// on a quadratic one whose Q is not quite semidefinite.
	Local bool
	// Reason says why a solve ended without a verdict, where Status alone does not.
	Reason string

	Objective    float64
	Values       []float64 // x, by variable
	ReducedCosts []float64 // the duals of the variables' bounds
	RowValues    []float64 // Ax + g(x), by row
	Duals        []float64 // the duals of the rows
	Accuracy     Accuracy  // of this point, whatever the status

	// Ray is the proof of the other two verdicts. For an infeasible problem it
	// has a multiplier for each row, together a Farkas certificate, positive
	// where it leans on the row's lower bound; crossed bounds and nonlinear
	// problems have none. For an unbounded problem it has an entry for each
	// variable, together an improving direction from the feasible Values.
	Ray []float64
	// Relaxations are changes that make an infeasible problem feasible.
	Relaxations []Relaxation
	// RelaxationsLeast says that no changes with a smaller sum would do. It is not
	// set if a limit ended the search, or for a nonlinear problem.
	RelaxationsLeast bool

	// With [WithVertex], a linear program's optimal basis; nil if none was found.
	VariableBasis, ConstraintBasis []BasisStatus
	// With [WithRanges], the intervals in which each cost, and each row's
	// right-hand side, may lie while the basis stays optimal.
	CostRanges, RowRanges []Interval
	// With [WithVertex], bounds of an infeasible linear or quadratic program that cannot hold together.
	Conflict []Bound
	// ConflictIrreducible says that Conflict was shown to be satisfiable without
	// any one of its members.
	ConflictIrreducible bool

	Iterations int
	History    []Iteration // from the starting point on
	Stages     []Stage     // where the time went
	Warnings   []string
}

// Accuracy is what was measured at a point, on the problem as it was given. Each
// figure is relative, and 0 for an exact optimum.
type Accuracy struct {
	Primal float64 // the worst violation of a row or bound, in that row's own unit
	Dual   float64 // the worst error in a variable's optimality condition, likewise
	Gap    float64 // the duality gap, and what the residuals could hide in it, against the objective
}

// Iteration is the state of the method after a step.
type Iteration struct {
	Number                         int // 0 for the starting point
	PrimalObjective, DualObjective float64
	PrimalResidual, DualResidual   float64 // relative, in the method's own scaling
	Mu                             float64 // the mean complementarity product, likewise
	PrimalStep, DualStep           float64 // the step lengths that led here
	Elapsed                        time.Duration

	// The point, as in a [Solution]; only with [WithIterates].
	Values, Duals, ReducedCosts []float64
	// The direction that led here, likewise: Values are the last ones plus PrimalStep times
	// DeltaValues, and the duals move by DualStep. The first point of a Phase has none.
	DeltaValues, DeltaDuals, DeltaReducedCosts []float64
	// Products are a textbook method's xⱼsⱼ, in its standard form; only with [WithIterates].
	Products []float64
	// Measures are a textbook method's own figures, such as "sigma" and "distance".
	// docs/methods.md lists them. One that has no value at this point is NaN.
	Measures map[string]float64

	// Phase is empty in the first run on the problem itself. Otherwise it names the auxiliary
	// problem or the retry that the figures belong to. The names are for people, and may change.
	Phase string
}

// Stage is the time that one part of a solve took. The names are for people,
// and may change.
type Stage struct {
	Name     string
	Duration time.Duration
}

// Bound identifies one bound of a variable or a row.
type Bound struct {
	Row   bool // of a row, not of a variable
	Index int
	Upper bool // the upper bound, not the lower
}

// Relaxation says that a bound has to give, by a positive amount.
type Relaxation struct {
	Bound
	By float64
}

// BasisStatus is the place of a variable or a row in a basis.
type BasisStatus string

// A variable or row that is not basic lies exactly on the named bound.
const (
	Basic   BasisStatus = "basic"
	AtLower BasisStatus = "lower"
	AtUpper BasisStatus = "upper"
	AtZero  BasisStatus = "zero" // free, and not basic
)

// Interval is a closed interval, whose ends may be infinite.
type Interval struct{ Lower, Upper float64 }
