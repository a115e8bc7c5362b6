package square

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func asGonum(m Matrix) *mat.Dense {
	d := mat.NewDense(m.Order, m.Order, nil)
	for i := range m.Order {
		d.SetRow(i, m.Row(i))
	}
	return d
}

func TestAgainstGonum(t *testing.T) {
	random, work := rand.New(rand.NewPCG(1, 2)), new(Work)
	for _, n := range []int{1, 2, 5, 13, 49, 97, 128, 250} {
		d, a, u, inverse := New(n), New(n), New(n), New(n)
		for i := range n {
			for j := i; j < n; j++ {
				d.Row(i)[j] = random.NormFloat64()
			}
		}
		d.Mirror()
		work.Multiply(a, d.Block, d.Block, n)
		var want, pencil mat.Dense
		if want.Mul(asGonum(d), asGonum(d)); !mat.EqualApprox(&want, asGonum(a), 1e-11) {
			t.Fatalf("the product of order %d", n)
		}
		for i := range n {
			a.Row(i)[i]++
		}
		if err := want.Inverse(asGonum(a)); err != nil || !work.Cholesky(a) {
			t.Fatalf("the factor of order %d", n)
		}
		work.InvertFactor(u, a)
		if work.Gram(inverse, u); !mat.EqualApprox(&want, asGonum(inverse), 1e-10) {
			t.Fatalf("the inverse of order %d", n)
		}
		var eigen mat.EigenSym
		pencil.Product(asGonum(u).T(), asGonum(d), asGonum(u))
		eigen.Factorize(mat.NewSymDense(n, pencil.RawMatrix().Data), false)
		if got, least := work.LeastEigenvalue(u, d, 0.1), eigen.Values(nil)[0]; math.Abs(got-least) > 0.02*math.Abs(least) {
			t.Errorf("the least eigenvalue of order %d is %v, not %v", n, least, got)
		}
		if d.Row(n - 1)[n-1] = -1; work.Cholesky(d) {
			t.Errorf("an indefinite matrix of order %d has a factor", n)
		}
	}
}
