package worker

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/sparse"
)

// Request is one solve. It is also the writer of its log.
type Request struct {
	Flags             []string
	Solver            string // names a dikin.Solver to keep; empty for a fresh solve
	Verbose, Iterates bool
	Problem           dikin.Problem   // what is not an array
	Start             *dikin.Solution `json:"-"`

	ctx     context.Context
	cancel  context.CancelFunc
	arrays  map[string][]float64
	out     *sender
	returns chan *Message
}

// Serve answers requests until the client closes its end, as it does at the latest by ending. The caller must then end too.
func Serve(in io.Reader, out io.Writer, solve func(context.Context, *Request) (Message, error)) error {
	const buffer = 1 << 16
	reader, to := bufio.NewReaderSize(in, buffer), &sender{out: bufio.NewWriterSize(out, buffer)}
	r := &Request{cancel: func() {}}
	for {
		m, err := read(reader)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case m.Kind == "solve":
			r = &Request{arrays: m.Arrays, out: to, returns: make(chan *Message, 1)}
			r.ctx, r.cancel = context.WithCancel(context.Background())
			go r.answer(m.Content, solve)
		case m.Kind == "return":
			r.returns <- m
		default:
			r.cancel()
		}
	}
}

func (r *Request) answer(content []byte, solve func(context.Context, *Request) (Message, error)) {
	defer r.cancel()
	var answer Message
	err := json.Unmarshal(content, r)
	if err == nil {
		r.takeArrays()
		answer, err = solve(r.ctx, r)
	}
	if answer.Kind = "result"; err != nil {
		answer = Message{Kind: "error", Text: err.Error()}
	}
	r.out.send(answer)
}

func (r *Request) takeArrays() {
	p, a := &r.Problem, r.arrays
	p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper = a["cost"], a["lower"], a["upper"], a["row_lower"], a["row_upper"]
	p.A, p.Q, p.QTriangle = r.matrix("a", len(p.RowLower)), r.matrix("q", len(p.Cost)), true
	if a["values"] != nil || a["duals"] != nil {
		r.Start = &dikin.Solution{Values: a["values"], Duals: a["duals"], ReducedCosts: a["reduced_costs"]}
	}
	if a["hessian_rows"] != nil {
		p.Nonlinear = withHessian{callbacks{r}}
	} else if a["jacobian_rows"] != nil {
		p.Nonlinear = callbacks{r}
	}
}

func whole[T int | int32](values []float64) []T {
	numbers := make([]T, len(values))
	for k, v := range values {
		numbers[k] = T(v)
	}
	return numbers
}

func (r *Request) matrix(name string, rows int) *sparse.Matrix {
	if r.arrays[name+"_start"] == nil {
		return nil
	}
	return &sparse.Matrix{Rows: rows, Columns: len(r.Problem.Cost), Start: whole[int](r.arrays[name+"_start"]),
		Index: whole[int32](r.arrays[name+"_index"]), Value: r.arrays[name+"_value"]}
}

func (r *Request) Write(text []byte) (int, error) {
	r.out.send(Message{Kind: "log", Text: string(text)})
	return len(text), nil
}

// Call has the client evaluate one of its functions. If that fails, the client cancels the solve and the values are NaN.
func (r *Request) Call(function string, arguments map[string][]float64, into []float64) {
	r.out.send(Message{Kind: "call", Text: function, Arrays: arguments})
	answer := <-r.returns
	if values := answer.Arrays["values"]; len(values) == len(into) {
		copy(into, values)
	} else {
		vector.Fill(into, math.NaN())
	}
}

// callbacks are a dikin.Nonlinear in the client.
type callbacks struct{ *Request }

func at(x []float64) map[string][]float64 { return map[string][]float64{"x": x} }

func (c callbacks) Gradient(x, gradient []float64)  { c.Call("gradient", at(x), gradient) }
func (c callbacks) Constraints(x, values []float64) { c.Call("constraints", at(x), values) }
func (c callbacks) Jacobian(x, values []float64)    { c.Call("jacobian", at(x), values) }

func (c callbacks) JacobianPattern() (rows, columns []int) {
	return whole[int](c.arrays["jacobian_rows"]), whole[int](c.arrays["jacobian_columns"])
}

func (c callbacks) Objective(x []float64) float64 {
	var value [1]float64
	c.Call("objective", at(x), value[:])
	return value[0]
}

type withHessian struct{ callbacks }

func (c withHessian) HessianPattern() (rows, columns []int) {
	return whole[int](c.arrays["hessian_rows"]), whole[int](c.arrays["hessian_columns"])
}

func (c withHessian) Hessian(x []float64, objectiveWeight float64, rowWeights, values []float64) {
	c.Call("hessian", map[string][]float64{"x": x, "weight": {objectiveWeight}, "duals": rowWeights}, values)
}
