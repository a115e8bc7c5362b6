package core

// Bytes predicts the memory of a stage that takes so much for each variable or row, and for each entry of A or Q.
func (p *Problem) Bytes(perVertex, perEntry int64) int64 {
	m, n := p.Size()
	return perVertex*int64(m+n) + perEntry*int64(p.A.Nonzeros()+p.Q.Nonzeros())
}
