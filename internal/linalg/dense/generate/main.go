// Command generate writes the amd64 kernels of package dense. It is a module of
// its own so that users of the solver do not depend on avo.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	wordSize  = 8
	indexSize = 4
	tileRows  = 4
)

func main() {
	for vectors := 1; vectors <= 3; vectors++ {
		update(avx2, vectors)
	}
	update(avx512, 3)
	scatterProducts()
	gatherProducts()
	build.Generate()
}

// load puts a parameter in a new register.
func load(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// strided walks the rows of a block, four at a time or one by one.
type strided struct{ step, threeSteps reg.Register }

func loadStride(name string) strided {
	s := strided{loadBytes(name), build.GP64()}
	build.LEAQ(operand.Mem{Base: s.step, Index: s.step, Scale: 2}, s.threeSteps)
	return s
}

// loadBytes loads a count of float64s as a count of bytes.
func loadBytes(name string) reg.Register {
	r := load(name)
	build.SHLQ(operand.Imm(3), r)
	return r
}

// row addresses the i-th row after base.
func (s strided) row(base reg.Register, i int) operand.Mem {
	switch i {
	case 0:
		return operand.Mem{Base: base}
	case 3:
		return operand.Mem{Base: base, Index: s.threeSteps, Scale: 1}
	}
	return operand.Mem{Base: base, Index: s.step, Scale: uint8(i)}
}

// index loads the i-th int32 of a list.
func index(list reg.Register, i int) reg.Register {
	r := build.GP64()
	build.MOVLQSX(operand.Mem{Base: list, Disp: i * indexSize}, r)
	return r
}

func element(base, at reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: at, Scale: wordSize}
}

// overRows emits body for four rows at a time and then for single rows, moving
// the block a and the list of indices on, and returns from the function.
func overRows(a reg.Register, stride strided, indices reg.Register, body func(rows int, label string)) {
	left := load("rows")
	for _, rows := range []int{tileRows, 1} {
		name := map[int]string{tileRows: "four", 1: "one"}[rows]
		build.Label(name)
		build.CMPQ(left, operand.Imm(uint64(rows)))
		build.JL(operand.LabelRef(name + "Done"))
		body(rows, name+"Inner")
		build.LEAQ(operand.Mem{Base: a, Index: stride.step, Scale: uint8(rows)}, a)
		build.ADDQ(operand.Imm(uint64(rows*indexSize)), indices)
		build.SUBQ(operand.Imm(uint64(rows)), left)
		build.JMP(operand.LabelRef(name))
		build.Label(name + "Done")
	}
	build.VZEROUPPER()
	build.RET()
}

// repeat emits body as many times as the parameter says, which is at least once.
func repeat(count, label string, body func()) {
	left := load(count)
	build.Label(label)
	body()
	build.DECQ(left)
	build.JNZ(operand.LabelRef(label))
}

func copyOf(r reg.Register) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}
