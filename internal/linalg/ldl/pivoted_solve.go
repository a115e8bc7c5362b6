package ldl

// Solve overwrites b, which is in the order of the matrix given to Analyse, with A⁻¹b.
func (f *Pivoted) Solve(b []float64) {
	x := f.permuted
	for i, k := range f.position {
		x[k] = b[i]
	}
	f.solveLower(x)
	f.solveUpper(x)
	for i, k := range f.position {
		b[i] = x[k]
	}
}

// solveLower overwrites x with L⁻¹x, where L = UᵀD⁻¹.
func (f *Pivoted) solveLower(x []float64) {
	upper := f.upper
	for k := 0; k < len(f.pivots); k++ {
		p := &f.pivots[k]
		rows := f.indices[p.at+int(p.order):][:p.length]
		u, own := upper[:len(rows)], x[f.indices[p.at]]
		upper = upper[len(rows):]
		if p.order == 1 {
			own *= p.inverse
			for at, i := range rows {
				x[i] -= own * u[at]
			}
			continue
		}
		k++
		v, other := upper[:len(rows)], x[f.indices[p.at+1]]
		upper = upper[len(rows):]
		own, other = p.inverse*own+p.coupling*other, p.coupling*own+f.pivots[k].inverse*other
		for at, i := range rows {
			x[i] -= own*u[at] + other*v[at]
		}
	}
}

// solveUpper overwrites x with U⁻¹x, where U = DLᵀ.
func (f *Pivoted) solveUpper(x []float64) {
	end := len(f.upper)
	for k := len(f.pivots) - 1; k >= 0; k-- {
		p := &f.pivots[k]
		rows, j := f.indices[p.at+1:][:p.length], f.indices[p.at]
		end -= len(rows)
		u, own := f.upper[end:][:len(rows)], x[j]
		if p.order == 1 {
			for at, i := range rows {
				own -= u[at] * x[i]
			}
			x[j] = own * p.inverse
			continue
		}
		k--
		end -= len(rows)
		first := &f.pivots[k]
		v, other := f.upper[end:][:len(rows)], x[f.indices[first.at]]
		for at, i := range rows {
			own -= u[at] * x[i]
			other -= v[at] * x[i]
		}
		x[f.indices[first.at]], x[j] = first.inverse*other+first.coupling*own, first.coupling*other+p.inverse*own
	}
}
