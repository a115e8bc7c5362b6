package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// denseKernels emits those of package dense.
func denseKernels() {
	for vectors := 1; vectors <= 3; vectors++ {
		update(avx2, vectors)
	}
	update(avx512, 3)
	scatterProducts()
	gatherProducts()
	divide("divide", false)
	divide("divideAndMirror", true)
	pack()
}

// divide emits the solution of X·U = C for one group, four rows at a time. The
// triangle has U above its diagonal, and the pivots' inverses on it. With mirror,
// X·D is also stored by columns, and the pivots' sizes grow by its products with X.
func divide(name string, mirror bool) {
	parameters := "c []float64, rows, stride int, triangle *[4][4]float64"
	if mirror {
		parameters += ", u, sizes []float64"
	}
	optional(name, parameters, nil, func() reg.Register {
		c, stride, triangle, i, end := base("c"), loadStride("stride"), load("triangle"), zero(), load("rows")
		build.ANDQ(operand.I8(-lanes), end)
		negligible, magnitude := constant(0x1p-300), fromBits(math.MaxInt64)
		entry := func(row, column int) reg.VecVirtual {
			return broadcast(operand.Mem{Base: triangle, Disp: (row*lanes + column) * wordSize})
		}
		whileLess(i, end, func() {
			var x [lanes]reg.VecVirtual
			for k := range x {
				x[k] = loadVector(stride.row(c, k))
			}
			x = transpose(x)
			var u, sizes reg.Register
			var size reg.VecVirtual
			if mirror {
				u, sizes = base("u"), base("sizes")
				build.LEAQ(element(u, i), u)
				size = loadVector(element(sizes, i))
			}
			for k := range x {
				for before := range k {
					build.VFNMADD231PD(entry(before, k), x[before], x[k])
				}
				scaled := x[k]
				x[k] = apply(build.VSUBPD, apply(build.VADDPD, apply(build.VMULPD, scaled, entry(k, k)), negligible), negligible)
				if mirror {
					build.VMOVUPD(scaled, stride.row(u, k))
					build.VADDPD(apply(build.VANDPD, apply(build.VMULPD, scaled, x[k]), magnitude), size, size)
				}
			}
			if mirror {
				build.VMOVUPD(size, element(sizes, i))
			}
			for k, row := range transpose(x) {
				build.VMOVUPD(row, stride.row(c, k))
			}
			build.LEAQ(operand.Mem{Base: c, Index: stride.step, Scale: lanes}, c)
			build.ADDQ(operand.Imm(lanes), i)
		})
		return end
	})
}

// pack emits B[k, l] = rows[l][k]·d[k] for one group of B, and Σₖ|B[k, l]·rows[l][k]|.
func pack() {
	optional("pack", "d, b []float64, stride int, rows *[4][]float64, sizes *[4]float64", nil, func() reg.Register {
		const sliceSize = 3 * wordSize
		d, b, stride, k, end, list := base("d"), base("b"), loadStride("stride"), zero(), length("d"), load("rows")
		var rows [lanes]reg.Register
		for l := range rows {
			rows[l] = build.GP64()
			build.MOVQ(operand.Mem{Base: list, Disp: l * sliceSize}, rows[l])
		}
		size, magnitude := zeroVector(), fromBits(math.MaxInt64)
		whileLess(k, end, func() {
			var x [lanes]reg.VecVirtual
			for l, row := range rows {
				x[l] = loadVector(element(row, k))
			}
			var terms [lanes]reg.VecVirtual
			for at, column := range transpose(x) {
				scaled := apply(build.VMULPD, column, broadcast(element(d, k).Offset(at*wordSize)))
				build.VMOVUPD(scaled, stride.row(b, at))
				terms[at] = apply(build.VANDPD, apply(build.VMULPD, scaled, column), magnitude)
			}
			build.VADDPD(apply(build.VADDPD, apply(build.VADDPD, terms[0], terms[1]), apply(build.VADDPD, terms[2], terms[3])), size, size)
			build.LEAQ(operand.Mem{Base: b, Index: stride.step, Scale: lanes}, b)
			build.ADDQ(operand.Imm(lanes), k)
		})
		build.VMOVUPD(size, operand.Mem{Base: load("sizes")})
		return end
	})
}
