package main

import (
	"fmt"
	"strings"
)

// neon writes arm64 assembly, which avo does not know.
type neon struct{ strings.Builder }

func (n *neon) line(format string, args ...any) { fmt.Fprintf(n, "\t"+format+"\n", args...) }
func (n *neon) label(name string)               { fmt.Fprintf(n, "\n%s:\n", name) }

// The general registers of a kernel. The rows of A follow rowOfA, and the groups of C groupOfC.
const (
	rowList, rowsLeft, blockA, strideA, strideB, blockB, depthLeft, rowOfC, pointer = 1, 2, 3, 4, 5, 6, 7, 8, 9
	rowOfA, groupOfC                                                                = 10, 14
)

// Its vector registers: the sums come first, then a row of B, then two entries of A.
const rowOfB, entryOfA = 24, 30

func neonKernels() string {
	var n neon
	n.WriteString("#include \"textflag.h\"\n")
	for groups := 1; groups <= 3; groups++ {
		n.update(groups)
	}
	return n.String()
}

// update is the micro-kernel C −= A·B of update.go. A group takes two registers.
func (n *neon) update(groups int) {
	fmt.Fprintf(n, "\nTEXT ·update%dNEON(SB), NOSPLIT, $0-72\n", groups)
	n.line("MOVD c+0(FP), R0")
	n.line("MOVD groupAt+16(FP), R%d", pointer)
	for g := range groups {
		n.line("MOVW %d(R%d), R%d", g*indexSize, pointer, groupOfC+g)
		n.line("ADD R%d<<3, R0, R%[1]d", groupOfC+g)
	}
	n.line("MOVD rowAt+8(FP), R%d", rowList)
	n.line("MOVD rows+24(FP), R%d", rowsLeft)
	n.line("MOVD a+32(FP), R%d", blockA)
	n.line("MOVD aStride+40(FP), R%d", strideA)
	n.line("MOVD bStride+56(FP), R%d", strideB)
	n.line("LSL $3, R%d", strideB)
	if groups == 3 { // the first load of a row of B has moved on by two groups
		n.line("SUB $%d, R%d", 2*lanes*wordSize, strideB)
	}
	for _, rows := range []int{tileRows, 1} {
		name := fmt.Sprintf("rows%d", rows)
		n.label(name)
		n.line("CMP $%d, R%d", rows, rowsLeft)
		n.line("BLT %sDone", name)
		n.tile(rows, groups, name+"Inner")
		n.line("SUB $%d, R%d", rows, rowsLeft)
		n.line("B %s", name)
		n.label(name + "Done")
	}
	n.line("RET")
}

func (n *neon) tile(rows, groups int, label string) {
	vectors := 2 * groups
	for i := range rows {
		n.line("MOVD R%d, R%d", blockA, rowOfA+i)
		n.line("ADD R%d<<3, R%d", strideA, blockA)
	}
	for v := range rows * vectors {
		n.line("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", v)
	}
	n.line("MOVD b+48(FP), R%d", blockB)
	n.line("MOVD depth+64(FP), R%d", depthLeft)
	n.label(label)
	if groups == 3 {
		n.line("VLD1.P %d(R%d), %s", 2*lanes*wordSize, blockB, registers(rowOfB, 4))
		n.line("VLD1.P (R%d)(R%d), %s", blockB, strideB, registers(rowOfB+4, 2))
	} else {
		n.line("VLD1.P (R%d)(R%d), %s", blockB, strideB, registers(rowOfB, vectors))
	}
	for i := range rows {
		n.line("VLD1R.P %d(R%d), %s", wordSize, rowOfA+i, registers(entryOfA+i%2, 1))
		for v := range vectors {
			n.line("VFMLA V%d.D2, V%d.D2, V%d.D2", rowOfB+v, entryOfA+i%2, i*vectors+v)
		}
	}
	n.line("SUBS $1, R%d", depthLeft)
	n.line("BNE %s", label)

	// Go's assembler has no vector subtraction, so the sums are taken away as products with 1.
	n.line("FMOVD $1.0, F%d", entryOfA)
	n.line("VDUP V%d.D[0], V%[1]d.D2", entryOfA)
	for i := range rows {
		n.line("MOVW.P %d(R%d), R%d", indexSize, rowList, rowOfC)
		for g := range groups {
			n.line("ADD R%d<<3, R%d, R%d", rowOfC, groupOfC+g, pointer)
			n.line("VLD1 (R%d), %s", pointer, registers(rowOfB, 2))
			for half := range 2 {
				n.line("VFMLS V%d.D2, V%d.D2, V%d.D2", i*vectors+2*g+half, entryOfA, rowOfB+half)
			}
			n.line("VST1 %s, (R%d)", registers(rowOfB, 2), pointer)
		}
	}
}

func registers(first, count int) string {
	names := make([]string, count)
	for k := range names {
		names[k] = fmt.Sprintf("V%d.D2", first+k)
	}
	return "[" + strings.Join(names, ", ") + "]"
}
