package core

import "context"

// Engine is a method that iterates on one problem. It knows nothing of the stages around it.
type Engine interface {
	// Solve iterates from the given point, or from the method's own if that is nil.
	Solve(ctx context.Context, from *Point, supervisor Supervisor) Ending
}

// Method makes the engine that takes the place of the pipeline's own choice.
// Its error says that it is not made for such a problem.
type Method func(p *Problem, settings *Settings, clock *Stopwatch) (Engine, error)

// Supervisor stands for the stages around an engine. Points and objectives are
// those of the engine's problem, which is minimised.
type Supervisor interface {
	// Record adds an iterate to the history. Its point is needed only with Settings.KeepIterates.
	Record(it Iteration, v *Point)
	// Check carries a claim back to the user's problem, and judges it there.
	Check(claim Claim) Verdict
	// IterationsLeft returns the steps that may still be taken, given the engine's own limit.
	IterationsLeft(byDefault int) int
}

// Ending says why an engine stopped.
type Ending struct {
	// Status is a verdict only for the last claim that the supervisor upheld.
	Status Status
	Reason string
	// Suspected is Infeasible or Unbounded for a stall with signs of that.
	Suspected Status
	// Best is the best iterate, for an ending that has no proved point. It may be nil.
	Best *Point
}

// EndedBy returns the ending for the context's error, or for a lack of memory.
func EndedBy(err error) Ending {
	end := Ending{Status: StatusOf(err)}
	if end.Status != TimeLimit && end.Status != Interrupted {
		end.Reason = err.Error()
	}
	return end
}
