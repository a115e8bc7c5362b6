package core

// The keys of Iteration.Measures.
const (
	Distance       = "distance"      // ‖XSe − μe‖/μ, which N₂(θ) keeps at θ or less
	LeastProduct   = "least_product" // min xⱼsⱼ/μ, which N₋∞(γ) keeps at γ or more
	Sigma          = "sigma"         // the step aimed at σμ
	AffineMu       = "affine_mu"     // the μ that the predictor reached
	Potential      = "potential"
	BarrierT       = "t"
	Outer          = "outer" // the number of the centring
	Inner          = "inner" // the number of the Newton step within it
	Decrement      = "decrement"
	SystemOrder    = "system_order"
	FactorNonzeros = "factor_nonzeros"
)

// PhaseOne is the Iteration.Phase of the steps that find a textbook method's start.
const PhaseOne = "phase I"

// AsTold opens the Reason of a textbook method that has met its own stopping rule, short of the check.
const AsTold = "the method stopped as it was told"
