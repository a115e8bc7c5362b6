package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vectorKernels emits those of package vector.
func vectorKernels() {
	entrywise("addScaled", "x, y []float64, alpha float64", nil, func(s *sweep) {
		s.store("y", s.mulAdd(scalar("alpha"), s.load("x"), s.load("y")))
	})
	entrywise("setScaled", "x, y []float64, alpha float64", nil, func(s *sweep) {
		s.store("y", s.mul(scalar("alpha"), s.load("x")))
	})
	entrywise("largest", "x []float64", []string{"most"}, func(s *sweep) { s.most("most", s.abs(s.load("x"))) })
	entrywise("dot", "x, y []float64", []string{"sum"}, func(s *sweep) { s.sum("sum", s.mul(s.load("x"), s.load("y"))) })
	entrywise("weightedDot", "x, y, w []float64", []string{"sum"}, func(s *sweep) {
		w := s.load("w")
		s.sum("sum", s.mul(s.mul(s.load("x"), w), s.mul(s.load("y"), w)))
	})
	entrywise("weightedLargest", "x, w []float64", []string{"most"}, func(s *sweep) {
		s.most("most", s.abs(s.mul(s.load("x"), s.load("w"))))
	})
	entrywise("subtractProducts", "x, y, w []float64", nil, func(s *sweep) {
		s.store("y", s.sub(s.load("y"), s.mul(s.load("w"), s.load("x"))))
	})
	sparseDots()
	sparseForward()
	sparseBackward()
	sparseTimesStrip()
}

// entries walks a sparse vector's indices and values.
type entries struct{ index, value, at reg.Register }

func loadEntries() entries { return entries{base("index"), base("value"), build.GP64()} }

// place returns the address in x of the entry that is some places ahead.
func (e entries) place(x reg.Register, ahead int) operand.Mem {
	i := build.GP64()
	build.MOVLQSX(operand.Mem{Base: e.index, Index: e.at, Scale: indexSize, Disp: ahead * indexSize}, i)
	return element(x, i)
}

// dot returns the product with x of the entries up to end.
func (e entries) dot(x, end reg.Register) reg.VecVirtual {
	sum, short, lastWhole := build.XMM(), newLabel("short"), plus(end, 1-lanes)
	build.VXORPD(sum, sum, sum)
	build.CMPQ(e.at, lastWhole)
	build.JGE(short)
	sums := zeroVector()
	whileLess(e.at, lastWhole, func() {
		gathered, high := build.YMM(), build.XMM()
		build.VMOVSD(e.place(x, 0), gathered.AsX())
		build.VMOVHPD(e.place(x, 1), gathered.AsX(), gathered.AsX())
		build.VMOVSD(e.place(x, 2), high)
		build.VMOVHPD(e.place(x, 3), high, high)
		build.VINSERTF128(operand.Imm(1), high, gathered, gathered)
		build.VFMADD231PD(element(e.value, e.at), gathered, sums)
		build.ADDQ(operand.Imm(lanes), e.at)
	})
	build.VMOVAPD(fold(build.VADDPD, sums), sum)
	place(short)
	unrolled(lanes, e.at, end, func() {
		entry := build.XMM()
		build.VMOVSD(e.place(x, 0), entry)
		build.VFMADD231SD(element(e.value, e.at), entry, sum)
		build.INCQ(e.at)
	})
	return sum
}

// subtract takes weight times the entries up to end from x.
func (e entries) subtract(x, end, weight reg.Register) {
	unrolled(lanes, e.at, end, func() {
		target, entry := e.place(x, 0), build.XMM()
		build.VMOVSD(target, entry)
		build.VFNMADD231SD(element(e.value, e.at), weight, entry)
		build.VMOVSD(entry, target)
		build.INCQ(e.at)
	})
}

// line moves to the beginning of line j of a compressed matrix, and returns its end.
func (e entries) line(start, j reg.Register) reg.Register {
	end := build.GP64()
	build.MOVQ(element(start, j), e.at)
	build.MOVQ(element(start, j).Offset(wordSize), end)
	return end
}

const compressed = "start []int, index []int32, value []float64"

func sparseDots() {
	optional("sparseDots", "into, x []float64, "+compressed, nil, func() reg.Register {
		into, x, start, e, j, count := base("into"), base("x"), base("start"), loadEntries(), zero(), length("into")
		whileLess(j, count, func() {
			build.VMOVSD(e.dot(x, e.line(start, j)), element(into, j))
			build.INCQ(j)
		})
		return count
	})
}

func sparseForward() {
	optional("sparseForward", "own, x []float64, "+compressed, nil, func() reg.Register {
		own, x, start, e, j, count := base("own"), base("x"), base("start"), loadEntries(), zero(), length("own")
		whileLess(j, count, func() {
			known := build.XMM()
			build.VMOVSD(element(own, j), known)
			e.subtract(x, e.line(start, j), known)
			build.INCQ(j)
		})
		return count
	})
}

func sparseBackward() {
	optional("sparseBackward", "own, x, scale []float64, "+compressed, nil, func() reg.Register {
		own, x, scale, start, e, j := base("own"), base("x"), base("scale"), base("start"), loadEntries(), length("own")
		whileLess(zero(), j, func() {
			build.DECQ(j)
			rest := build.XMM()
			build.VMOVSD(element(own, j), rest)
			build.VMULSD(element(scale, j), rest, rest)
			// Entry by entry, and the nearest row last: in a chain it has only just been found.
			first := build.GP64()
			build.MOVQ(element(start, j), first)
			build.MOVQ(element(start, j).Offset(wordSize), e.at)
			unrolled(lanes, first, e.at, func() {
				build.DECQ(e.at)
				entry := build.XMM()
				build.VMOVSD(e.place(x, 0), entry)
				build.VFNMADD231SD(element(e.value, e.at), entry, rest)
			})
			build.VMOVSD(rest, element(own, j))
		})
		return length("own")
	})
}

// stripVectors is vector.Strip in vectors. Eight sums keep the multipliers busy.
const stripVectors = 8

func sparseTimesStrip() {
	const rowShift = 8 // log₂ of a row's bytes
	optional("subtractStrip", "into, x [][32]float64, "+compressed, nil, func() reg.Register {
		into, x, start, e, j, count := base("into"), base("x"), base("start"), loadEntries(), zero(), length("into")
		part := func(row reg.Register, v int) operand.Mem { return operand.Mem{Base: row, Disp: v * lanes * wordSize} }
		whileLess(j, count, func() {
			var sums [stripVectors]reg.VecVirtual
			for v := range sums {
				sums[v] = loadVector(part(into, v))
			}
			whileLess(e.at, e.line(start, j), func() {
				row, weight := build.GP64(), broadcast(element(e.value, e.at))
				build.MOVLQSX(operand.Mem{Base: e.index, Index: e.at, Scale: indexSize}, row)
				build.SHLQ(operand.Imm(rowShift), row)
				build.ADDQ(x, row)
				for v, sum := range sums {
					build.VFNMADD231PD(part(row, v), weight, sum)
				}
				build.INCQ(e.at)
			})
			for v, sum := range sums {
				build.VMOVUPD(sum, part(into, v))
			}
			build.ADDQ(operand.U32(1<<rowShift), into)
			build.INCQ(j)
		})
		return count
	})
}
