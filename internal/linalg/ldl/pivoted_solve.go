package ldl

// Solve overwrites b, which is in the order of the matrix given to Analyse, with A⁻¹b.
func (f *Pivoted) Solve(b []float64) {
	x := f.permuted
	for i, k := range f.position {
		x[k] = b[i]
	}
	for k := range f.parts {
		f.parts[k].solveLower(x)
	}
	last := len(f.parts) - 1
	f.parts[last].solveUpper(x)
	f.threads.Spread(last, f.solvePart)
	for i, k := range f.position {
		b[i] = x[k]
	}
}

// solveLower overwrites x with L⁻¹x, where L = UᵀD⁻¹.
func (part *pivotedPart) solveLower(x []float64) {
	upper := part.upper
	for k := 0; k < len(part.pivots); k++ {
		p := &part.pivots[k]
		rows := part.indices[p.at+int(p.order):][:p.length]
		u, own := upper[:len(rows)], x[part.indices[p.at]]
		upper = upper[len(rows):]
		if p.order == 1 {
			own *= p.inverse
			for at, i := range rows {
				x[i] -= own * u[at]
			}
			continue
		}
		k++
		v, other := upper[:len(rows)], x[part.indices[p.at+1]]
		upper = upper[len(rows):]
		own, other = p.inverse*own+p.coupling*other, p.coupling*own+part.pivots[k].inverse*other
		for at, i := range rows {
			x[i] -= own*u[at] + other*v[at]
		}
	}
}

// solveUpper overwrites x with U⁻¹x, where U = DLᵀ.
func (part *pivotedPart) solveUpper(x []float64) {
	end := len(part.upper)
	for k := len(part.pivots) - 1; k >= 0; k-- {
		p := &part.pivots[k]
		rows, j := part.indices[p.at+1:][:p.length], part.indices[p.at]
		end -= len(rows)
		u, own := part.upper[end:][:len(rows)], x[j]
		if p.order == 1 {
			for at, i := range rows {
				own -= u[at] * x[i]
			}
			x[j] = own * p.inverse
			continue
		}
		k--
		end -= len(rows)
		first := &part.pivots[k]
		v, other := part.upper[end:][:len(rows)], x[part.indices[first.at]]
		for at, i := range rows {
			own -= u[at] * x[i]
			other -= v[at] * x[i]
		}
		x[part.indices[first.at]], x[j] = first.inverse*other+first.coupling*own, first.coupling*other+p.inverse*own
	}
}
