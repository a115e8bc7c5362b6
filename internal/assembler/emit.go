package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	wordSize  = 8
	indexSize = 4
	lanes     = 4 // of an AVX2 vector
	tileRows  = 4
)

func text(name, signature string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}

var labels int

func newLabel(name string) operand.LabelRef {
	labels++
	return operand.LabelRef(fmt.Sprint(name, labels))
}

func place(label operand.LabelRef) { build.Label(string(label)) }

// whileLess emits body for as long as a < b. The body has to move a on.
func whileLess(a, b reg.Register, body func()) { unrolled(1, a, b, body) }

// unrolled is whileLess with several copies of the body, so that a short loop takes one branch.
func unrolled(copies int, a, b reg.Register, body func()) {
	loop, done := newLabel("loop"), newLabel("done")
	for k := range copies {
		build.CMPQ(a, b)
		if build.JGE(done); k == 0 {
			place(loop)
		}
		body()
	}
	build.CMPQ(a, b)
	build.JL(loop)
	place(done)
}

// base loads the address of a slice's first element.
func base(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }

func length(name string) reg.Register { return build.Load(build.Param(name).Len(), build.GP64()) }

// address is where a parameter or a result lies. avo's own loads and stores of floats
// are SSE instructions, which cost a hundred cycles among AVX ones.
func address(c gotypes.Component) operand.Mem {
	resolved, err := c.Resolve()
	check(err)
	return resolved.Addr
}

func setResult(name string, v reg.Register) { build.VMOVSD(v, address(build.Return(name))) }

func zero() reg.Register {
	r := build.GP64()
	build.XORQ(r, r)
	return r
}

func zeroVector() reg.VecVirtual {
	v := build.YMM()
	build.VXORPD(v, v, v)
	return v
}

func plus(r reg.Register, n int) reg.Register {
	sum := build.GP64()
	build.LEAQ(operand.Mem{Base: r, Disp: n}, sum)
	return sum
}

// instruction is one of avo's, with the destination last.
type instruction func(...operand.Op)

func apply(op instruction, a, b operand.Op) reg.VecVirtual {
	v := build.YMM()
	op(b, a, v)
	return v
}

func loadVector(from operand.Mem) reg.VecVirtual {
	v := build.YMM()
	build.VMOVUPD(from, v)
	return v
}

func broadcast(from operand.Op) reg.VecVirtual {
	v := build.YMM()
	build.VBROADCASTSD(from, v)
	return v
}

// fromBits returns a vector with these bits in each lane.
func fromBits(bits uint64) reg.VecVirtual {
	r, x := build.GP64(), build.XMM()
	build.MOVQ(operand.U64(bits), r)
	build.VMOVQ(r, x)
	return broadcast(x)
}

// fold combines a vector's lanes into the lowest of the result.
func fold(op instruction, v reg.VecVirtual) reg.VecVirtual {
	low, high := build.XMM(), build.XMM()
	build.VEXTRACTF128(operand.Imm(1), v, high)
	op(v.AsX(), high, low)
	build.VUNPCKHPD(low, low, high)
	op(high, low, low)
	return low
}

// transpose returns the columns of the matrix with these four rows.
func transpose(rows [lanes]reg.VecVirtual) (columns [lanes]reg.VecVirtual) {
	for odd, unpack := range []instruction{build.VUNPCKLPD, build.VUNPCKHPD} {
		top, bottom := apply(unpack, rows[0], rows[1]), apply(unpack, rows[2], rows[3])
		columns[odd], columns[odd+2] = build.YMM(), build.YMM()
		build.VINSERTF128(operand.Imm(1), bottom.AsX(), top, columns[odd])
		build.VPERM2F128(operand.Imm(0x31), bottom, top, columns[odd+2])
	}
	return columns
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
	finish()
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
