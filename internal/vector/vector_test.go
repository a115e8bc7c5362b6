package vector

import (
	"math"
	"testing"
)

func TestWhichNormsSeeNaN(t *testing.T) {
	clean, spoilt := []float64{2, -3, 0}, []float64{2, math.NaN(), -3}
	if Largest(clean) != 3 || NormInf(clean) != 3 || !AllFinite(clean) {
		t.Errorf("%v: Largest %v, NormInf %v, AllFinite %v", clean, Largest(clean), NormInf(clean), AllFinite(clean))
	}
	if Largest(spoilt) != 3 || !math.IsNaN(NormInf(spoilt)) || AllFinite(spoilt) {
		t.Errorf("%v: Largest %v, NormInf %v, AllFinite %v", spoilt, Largest(spoilt), NormInf(spoilt), AllFinite(spoilt))
	}
	if AllFinite([]float64{math.Inf(1), math.Inf(-1)}) || !AllFinite([]float64{math.MaxFloat64, math.MaxFloat64}) {
		t.Error("AllFinite judges the sum, and not the entries")
	}
}
