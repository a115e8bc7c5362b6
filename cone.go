package dikin

// ConeKind names a cone of vectors v.
type ConeKind string

// The kinds of cone. Each is closed: where a formula has no value, its limit counts.
const (
	// SecondOrder is v₀ ≥ ‖(v₁, v₂, …)‖.
	SecondOrder ConeKind = "second-order"
	// Rotated is 2·v₀·v₁ ≥ ‖(v₂, v₃, …)‖², with v₀, v₁ ≥ 0.
	Rotated ConeKind = "rotated"
	// Exponential is v₀ ≥ v₁·exp(v₂/v₁), with v₁ ≥ 0.
	Exponential ConeKind = "exponential"
	// DualExponential is v₀ ≥ −v₂·exp(v₁/v₂ − 1), with v₂ ≤ 0.
	DualExponential ConeKind = "dual-exponential"
	// Power is v₀^α·v₁^(1−α) ≥ |v₂|, with v₀, v₁ ≥ 0.
	Power ConeKind = "power"
	// DualPower is (v₀/α)^α·(v₁/(1−α))^(1−α) ≥ |v₂|, with v₀, v₁ ≥ 0.
	DualPower ConeKind = "dual-power"
	// Semidefinite holds the symmetric matrices without a negative eigenvalue. v is the
	// lower triangle by columns, in plain entries: order n has the Size n(n+1)/2.
	// An entry off the diagonal stands for two, so its dual is twice that of the dual matrix.
	Semidefinite ConeKind = "semidefinite"
)

// Cone asks that a run of rows, less their RowLower, lies in a cone. An absent
// RowLower is 0 there, and RowUpper must be absent. The rows' duals lie in the dual
// cone, or their negatives when maximising.
type Cone struct {
	Kind        ConeKind
	First, Size int     // the first row, and the number of rows
	Exponent    float64 // the α of a power cone, between 0 and 1
	// OnVariables makes it a run of variables, with Lower, Upper and ReducedCosts in those parts.
	OnVariables bool
	Name        string // optional
}
