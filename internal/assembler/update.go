package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is all that differs between the instruction sets.
type isa struct {
	name   string
	groups int // groups of four columns in a vector
	vector func() reg.VecVirtual
	xor    func(...operand.Op)
}

var (
	avx2   = isa{"AVX2", 1, build.YMM, build.VXORPD}
	avx512 = isa{"AVX512", 2, build.ZMM, build.VPXORQ}
)

// update emits the micro-kernel C −= A·B for a tile of four rows by some vectors:
// rows of B are loaded, entries of A are broadcast, and the sums stay in registers.
func update(set isa, vectors int) {
	text(fmt.Sprintf("update%d%s", vectors*set.groups, set.name),
		"func(c *float64, rowAt, groupAt *int32, rows int, a *float64, aStride int, b *float64, bStride, depth int)")
	c, groupAt := load("c"), load("groupAt")
	columns := make([]reg.Register, vectors)
	for v := range columns {
		columns[v] = build.GP64()
		build.LEAQ(element(c, index(groupAt, v*set.groups)), columns[v])
	}
	a, aStride, rowAt, bStride := load("a"), loadStride("aStride"), load("rowAt"), loadBytes("bStride")

	overRows(a, aStride, rowAt, func(rows int, label string) {
		sums := make([][]reg.VecVirtual, rows)
		for i := range sums {
			at := index(rowAt, i)
			for _, column := range columns {
				build.PREFETCHT0(element(column, at))
				sum := set.vector()
				set.xor(sum, sum, sum)
				sums[i] = append(sums[i], sum)
			}
		}
		accumulate(set, sums, copyOf(a), aStride, bStride, label)
		for i := range sums {
			at := index(rowAt, i)
			for v, column := range columns {
				c := set.vector()
				build.VMOVUPD(element(column, at), c)
				build.VSUBPD(sums[i][v], c, c)
				build.VMOVUPD(c, element(column, at))
			}
		}
	})
}

func accumulate(set isa, sums [][]reg.VecVirtual, a reg.Register, aStride strided, bStride reg.Register, label string) {
	b := load("b")
	repeat("depth", label, func() {
		rowOfB := make([]reg.VecVirtual, len(sums[0]))
		for v := range rowOfB {
			rowOfB[v] = set.vector()
			build.VMOVUPD(operand.Mem{Base: b, Disp: v * set.groups * 4 * wordSize}, rowOfB[v])
		}
		for i := range sums {
			entry := set.vector()
			build.VBROADCASTSD(aStride.row(a, i), entry)
			for v := range rowOfB {
				build.VFMADD231PD(rowOfB[v], entry, sums[i][v])
			}
		}
		build.ADDQ(operand.Imm(wordSize), a)
		build.ADDQ(bStride, b)
	})
}
