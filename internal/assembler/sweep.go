package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// idle are the kernels of a processor that has none: they do nothing, and say so.
var idle []string

// optional emits a kernel that does the first items of a Go loop, and returns their number,
// which is 0 unless the package's variable "vectorised" is set. The loop, which does
// the rest, is its twin. Further results are float64s, and 0 where nothing was done.
func optional(name, parameters string, results []string, body func() (done reg.Register)) {
	signature := fmt.Sprintf("(%s) (done int)", parameters)
	if len(results) > 0 {
		signature = fmt.Sprintf("(%s) (done int, %s float64)", parameters, strings.Join(results, ", "))
	}
	name += "Kernel"
	idle = append(idle, fmt.Sprintf("\nfunc %s%s { return }\n", name, signature))
	text(name, "func"+signature)
	absent := newLabel("absent")
	build.CMPB(operand.NewDataAddr(operand.Symbol{Name: "·vectorised"}, 0), operand.Imm(0))
	build.JEQ(absent)
	build.Store(body(), build.Return("done"))
	finish()

	place(absent)
	build.Store(zero(), build.Return("done"))
	for _, result := range results {
		nothing := build.XMM()
		build.XORPS(nothing, nothing)
		build.Store(nothing, build.Return(result))
	}
	build.RET()
}

// value is a vector of four entries.
type value = reg.VecVirtual

// sweep builds a loop over slices of one length. What does not change goes before the loop.
type sweep struct {
	at          reg.Register
	bases       map[string]reg.Register
	loop, after []func()
}

// entrywise emits an optional kernel for the whole vectors of the first parameter.
func entrywise(name, parameters string, results []string, body func(*sweep)) {
	optional(name, parameters, results, func() reg.Register {
		s := &sweep{at: zero(), bases: map[string]reg.Register{}}
		end := length(strings.TrimSuffix(strings.Fields(parameters)[0], ","))
		build.ANDQ(operand.I8(-lanes), end)
		body(s)
		whileLess(s.at, end, func() {
			emitAll(s.loop)
			build.ADDQ(operand.Imm(lanes), s.at)
		})
		emitAll(s.after)
		return end
	})
}

func emitAll(steps []func()) {
	for _, step := range steps {
		step()
	}
}

func (s *sweep) entry(slice string) operand.Mem {
	if s.bases[slice] == nil {
		s.bases[slice] = base(slice)
	}
	return element(s.bases[slice], s.at)
}

func (s *sweep) emit(op instruction, operands ...operand.Op) {
	s.loop = append(s.loop, func() { op(operands...) })
}

func (s *sweep) load(slice string) value {
	v := build.YMM()
	s.emit(build.VMOVUPD, s.entry(slice), v)
	return v
}

func (s *sweep) store(slice string, v value) value {
	s.emit(build.VMOVUPD, v, s.entry(slice))
	return v
}

func scalar(parameter string) value {
	return broadcast(address(build.Param(parameter)))
}
func constant(c float64) value { return fromBits(math.Float64bits(c)) }

func (s *sweep) binary(op instruction, a, b value) value {
	v := build.YMM()
	s.emit(op, b, a, v)
	return v
}

func (s *sweep) add(a, b value) value { return s.binary(build.VADDPD, a, b) }
func (s *sweep) sub(a, b value) value { return s.binary(build.VSUBPD, a, b) }
func (s *sweep) mul(a, b value) value { return s.binary(build.VMULPD, a, b) }
func (s *sweep) div(a, b value) value { return s.binary(build.VDIVPD, a, b) }
func (s *sweep) abs(a value) value    { return s.binary(build.VANDPD, a, fromBits(math.MaxInt64)) }

// smaller and larger ignore a NaN in b, as their namesakes in package vector do.
func (s *sweep) smaller(a, b value) value { return s.binary(build.VMINPD, b, a) }
func (s *sweep) larger(a, b value) value  { return s.binary(build.VMAXPD, b, a) }

// mulAdd returns a·b + c.
func (s *sweep) mulAdd(a, b, c value) value {
	v := build.YMM()
	s.emit(build.VMOVAPD, c, v)
	s.emit(build.VFMADD231PD, a, b, v)
	return v
}

// ifGreater returns a > b ? yes : no.
func (s *sweep) ifGreater(a, b, yes, no value) value {
	const greater = 0x1e
	mask, v := build.YMM(), build.YMM()
	s.loop = append(s.loop, func() {
		build.VCMPPD(operand.Imm(greater), b, a, mask)
		build.VBLENDVPD(mask, yes, no, v)
	})
	return v
}

// reduce folds v over the loop into a result, beginning with 0.
func (s *sweep) reduce(op instruction, result string, v value) {
	total := zeroVector()
	s.emit(op, total, v, total)
	s.after = append(s.after, func() { setResult(result, fold(op, total)) })
}

func (s *sweep) sum(result string, v value)   { s.reduce(build.VADDPD, result, v) }
func (s *sweep) most(result string, v value)  { s.reduce(build.VMAXPD, result, v) }
func (s *sweep) least(result string, v value) { s.reduce(build.VMINPD, result, v) }
