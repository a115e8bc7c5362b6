package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The products with a vector are bound by memory, so AVX2 serves all processors.
const productSignature = "func(x *float64, at *int32, rows int, a *float64, aStride int, v *float64, groups int)"

// overGroups emits body for each group of four columns of the rows at a.
func overGroups(a reg.Register, stride strided, label string, body func(a, v reg.Register)) {
	walker, v := copyOf(a), load("v")
	repeat("groups", label, func() {
		body(walker, v)
		// Rows are too short for the hardware to see the stream.
		build.PREFETCHT0(operand.Mem{Base: walker, Index: stride.step, Scale: 8})
		build.ADDQ(operand.Imm(4*wordSize), walker)
		build.ADDQ(operand.Imm(4*wordSize), v)
	})
}

// scatterProducts emits x[at[i]] −= aᵢ·v.
func scatterProducts() {
	text("scatterProductsAVX2", productSignature)
	x, at, a, stride := load("x"), load("at"), load("a"), loadStride("aStride")
	overRows(a, stride, at, func(rows int, label string) {
		sums := make([]reg.VecVirtual, rows)
		for i := range sums {
			sums[i] = build.YMM()
			build.VXORPD(sums[i], sums[i], sums[i])
		}
		overGroups(a, stride, label, func(a, v reg.Register) {
			part := build.YMM()
			build.VMOVUPD(operand.Mem{Base: v}, part)
			for i, sum := range sums {
				build.VFMADD231PD(stride.row(a, i), part, sum)
			}
		})
		for i, sum := range totals(sums) {
			target, rest := element(x, index(at, i)), build.XMM()
			build.VMOVSD(target, rest)
			build.VSUBSD(sum, rest, rest)
			build.VMOVSD(rest, target)
		}
	})
}

// gatherProducts emits v −= Σ x[at[i]]·aᵢ.
func gatherProducts() {
	text("gatherProductsAVX2", productSignature)
	x, at, a, stride := load("x"), load("at"), load("a"), loadStride("aStride")
	overRows(a, stride, at, func(rows int, label string) {
		weights := make([]reg.VecVirtual, rows)
		for i := range weights {
			weights[i] = build.YMM()
			build.VBROADCASTSD(element(x, index(at, i)), weights[i])
		}
		overGroups(a, stride, label, func(a, v reg.Register) {
			sum, part := build.YMM(), build.YMM()
			build.VMULPD(stride.row(a, 0), weights[0], sum)
			for i := 1; i < rows; i++ {
				build.VFMADD231PD(stride.row(a, i), weights[i], sum)
			}
			build.VMOVUPD(operand.Mem{Base: v}, part)
			build.VSUBPD(sum, part, part)
			build.VMOVUPD(part, operand.Mem{Base: v})
		})
	})
}

// totals returns the sum of each vector's lanes. Neighbours share the work, which leaves the bits the same.
func totals(sums []reg.VecVirtual) (lowest []reg.VecVirtual) {
	for i := 0; i < len(sums); i += 2 {
		first, second := sums[i], sums[min(i+1, len(sums)-1)]
		both, pair, high := apply(build.VADDPD, apply(build.VUNPCKLPD, first, second), apply(build.VUNPCKHPD, first, second)), build.XMM(), build.XMM()
		build.VEXTRACTF128(operand.Imm(1), both, pair)
		build.VADDPD(both.AsX(), pair, pair)
		build.VUNPCKHPD(pair, pair, high)
		lowest = append(lowest, pair, high)
	}
	return lowest[:len(sums)]
}
