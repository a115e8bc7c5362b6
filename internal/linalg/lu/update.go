package lu

import "math"

// mostUpdates bounds the errors that updates can pile up, and the slots.
func mostUpdates(m int) int { return min(100+m/4, 5000) }

// agreement is how closely two computations of a pivot agree in a sound factor.
const agreement = 1e-8

// Updates returns the number of replacements since the last factorisation.
func (f *Factor) Updates() int { return len(f.retired) }

// Replace puts a column in a position of the basis. The last Solve or Prepare must
// have been of that column, and pivot is the entry of its solution in that position.
//
// If Replace returns false, Refactor must come before any further solve: the
// update was inaccurate, or updates have cost as much as a factorisation does.
func (f *Factor) Replace(position, column int32, pivot float64) bool {
	f.Basis[position] = column
	if len(f.retired) == mostUpdates(f.m) || f.updateCost > f.factorCost {
		return false
	}
	w, old, slot := &f.work, f.slotOfPosition[position], int32(len(f.diagonal))

	// The old slot's row moves to the end, and multiples r of the rows that it
	// passes clear it: Uᵀr is that row without its diagonal.
	f.positionOfSlot[old] = none
	for _, a := range f.uRows[old] {
		w.set(a.index, a.value)
	}
	f.solveUTransposed(&f.spare)
	f.r.Index, f.r.Value = append(f.r.Index, f.spare.Index...), append(f.r.Value, f.spare.Value...)
	f.r.EndColumn()

	for at, k := range f.spike.Index {
		value := f.spike.Value[at]
		if w.value[k] = value; f.positionOfSlot[k] != none && math.Abs(value) > negligible {
			f.u.Append(k, value)
		}
	}
	f.u.EndColumn()
	diagonal := w.value[old] - f.r.Dot(len(f.retired), w.value)
	for _, k := range f.spike.Index {
		w.value[k] = 0
	}

	f.diagonal, f.retired = append(f.diagonal, diagonal), append(f.retired, old)
	f.slotOfPosition[position], f.positionOfSlot[slot], f.uRows[slot] = slot, position, f.uRows[slot][:0]
	f.addToRows(slot)
	f.updateCost += (f.u.Nonzeros() - f.u.Start[f.m]) / 2 // solves meet a share of the added columns

	// The determinant changes by the pivot, which gives the diagonal a second time.
	return math.Abs(diagonal-pivot*f.diagonal[old]) < agreement*math.Abs(diagonal)
}
