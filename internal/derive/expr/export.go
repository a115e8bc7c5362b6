package expr

// Step is an instruction of a nonlinear part, for a writer of files. The first steps are the variables.
type Step struct {
	// Name is "sum" for Constant + Σ Weights·Operands, "power" for a constant exponent,
	// "gate" for the first operand where the second is not zero, or an operator or function as AMPL spells it.
	Name     string
	Operands []int32
	Weights  []float64
	Constant float64
}

// Listed is a Nonlinear that can list its steps.
type Listed interface {
	// Steps also returns that of the objective and then of each row, or −1 for none.
	Steps() (steps []Step, roots []int32)
}

var opNames = map[Op]string{sum: "sum", Square: "power", reciprocal: "power", power: "power", Sqrt: "sqrt", Exp: "exp", Log: "log", Log10: "log10",
	Sin: "sin", Cos: "cos", Tan: "tan", Asin: "asin", Acos: "acos", Atan: "atan", Sinh: "sinh", Cosh: "cosh", Tanh: "tanh",
	Asinh: "asinh", Acosh: "acosh", Atanh: "atanh", Logistic: "logistic", Abs: "abs",
	product: "*", quotient: "/", exponential: "^", Atan2: "atan2", gate: "gate", Less: "<", LessEqual: "<=", Equal: "=="}

// Steps implements Listed.
func (d *deferred) Steps() (steps []Step, roots []int32) {
	f := d.parts
	for k := range f.steps {
		s := &f.steps[k]
		step := Step{Name: opNames[s.op], Operands: f.operands(s, new([2]int32)), Constant: s.c}
		switch s.op {
		case sum:
			_, step.Weights = f.terms(s)
		case Square:
			step.Constant = 2
		case reciprocal:
			step.Constant = -1
		}
		steps = append(steps, step)
	}
	return steps, f.nonlinear
}
