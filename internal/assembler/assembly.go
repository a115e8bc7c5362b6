package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// assemblyKernel emits package kkt's, which forms a column of B·E⁻¹·Bᵀ.
func assemblyKernel() {
	const shortestRun = 8
	parameters := "crossed []int32, weights, column, inverse []float64, tails [][2]int32, index []int32, value []float64"
	optional("subtractCliques", parameters, []string{"diagonal"}, func() reg.Register {
		crossed, weights, column, inverse, tails := base("crossed"), base("weights"), base("column"), base("inverse"), base("tails")
		e, c, count, diagonal := loadEntries(), zero(), length("crossed"), zeroVector()
		whileLess(c, count, func() {
			end, entry, weight := build.GP64(), build.XMM(), build.XMM()
			build.MOVLQSX(element(tails, c), e.at)
			build.MOVLQSX(element(tails, c).Offset(indexSize), end)
			build.VMOVSD(element(e.value, e.at).Offset(-wordSize), entry)
			build.VMULSD(entries{index: crossed, at: c}.place(inverse, 0), entry, weight)
			build.VMOVSD(weight, element(weights, c))
			build.VFMADD231SD(weight, entry, diagonal.AsX())

			// The rows are adjacent if the last, less its place, is the first less its place.
			scattered, offset, last := newLabel("scattered"), build.GP64(), build.GP64()
			build.CMPQ(plus(e.at, shortestRun), end)
			build.JGT(scattered)
			build.MOVLQSX(operand.Mem{Base: e.index, Index: e.at, Scale: indexSize}, offset)
			build.SUBQ(e.at, offset)
			build.MOVLQSX(operand.Mem{Base: e.index, Index: end, Scale: indexSize, Disp: -indexSize}, last)
			build.SUBQ(end, last)
			build.INCQ(last)
			build.CMPQ(offset, last)
			build.JNE(scattered)
			build.LEAQ(element(column, offset), offset)
			weights := broadcast(weight)
			whileLess(e.at, plus(end, 1-lanes), func() {
				run := loadVector(element(offset, e.at))
				build.VFNMADD231PD(element(e.value, e.at), weights, run)
				build.VMOVUPD(run, element(offset, e.at))
				build.ADDQ(operand.Imm(lanes), e.at)
			})
			place(scattered)
			e.subtract(column, end, weight)
			build.INCQ(c)
		})
		setResult("diagonal", diagonal.AsX())
		return count
	})
}
