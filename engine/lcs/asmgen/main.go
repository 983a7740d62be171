// Asmgen writes the AVX2 kernel of package lcs. It is a module of its own so that avo stays out of Kindred's go.mod.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes       = 4
	vectorBytes = 32
	borrowBit   = 63
)

func main() {
	build.ConstraintExpr("!purego")
	build.TEXT("sweepStripes", build.NOSPLIT,
		"func(state *uint64, depth int, masks *uint64, slots *uint32, rows *uint32, borrows *uint8, steps int)")
	build.Pragma("noescape")
	build.Doc("sweepStripes runs steps rows over four stripes of depth words each; see stripes_amd64.go.")

	state, size, masks := param("state"), param("depth"), param("masks")
	slots, rows, borrows, steps := param("slots"), param("rows"), param("borrows"), param("steps")
	build.SHLQ(operand.U8(5), size)

	// Lane l works on the row read l steps ago. The masks at offset 0 match nothing.
	var rowMasks [lanes]reg.GPVirtual
	for l := range rowMasks {
		rowMasks[l] = build.GP64()
		build.MOVQ(masks, rowMasks[l])
	}
	borrow := build.YMM()
	build.VPXOR(borrow, borrow, borrow)

	build.Label("row")
	for l := lanes - 1; l > 0; l-- {
		build.MOVQ(rowMasks[l-1], rowMasks[l])
	}
	scratch := build.GP64()
	build.MOVL(operand.Mem{Base: rows}, scratch.As32())
	build.MOVL(operand.Mem{Base: slots, Index: scratch, Scale: 4}, scratch.As32())
	build.LEAQ(operand.Mem{Base: masks, Index: scratch, Scale: 8}, rowMasks[0])

	build.Comment("Lane 0 takes its borrow from the block before.")
	incoming := build.YMM()
	build.MOVBLZX(operand.Mem{Base: borrows}, scratch.As32())
	build.VMOVD(scratch.As32(), incoming.AsX())
	build.VPBLENDD(operand.U8(0x03), incoming, borrow, borrow)

	at := build.GP64()
	build.XORL(at.As32(), at.As32())
	build.Label("word")
	subtractWord(operand.Mem{Base: state, Index: at, Scale: 1}, gatherMasks(rowMasks, at), borrow)
	build.ADDQ(operand.U8(vectorBytes), at)
	build.CMPQ(at, size)
	build.JB(operand.LabelRef("word"))

	build.Comment("Each lane hands its borrow to the next; the last lane's ends the row of three steps ago.")
	build.VPERMQ(operand.U8(0x93), borrow, borrow)
	build.VPEXTRB(operand.U8(0), borrow.AsX(), operand.Mem{Base: borrows, Disp: -(lanes - 1)})
	build.ADDQ(operand.U8(4), rows)
	build.INCQ(borrows)
	build.DECQ(steps)
	build.JNZ(operand.LabelRef("row"))

	build.VZEROUPPER()
	build.RET()
	build.Generate()
}

func param(name string) reg.Register {
	return build.Load(build.Param(name), build.GP64())
}

// gatherMasks takes lane l of the match mask from lane l's own row.
func gatherMasks(rowMasks [lanes]reg.GPVirtual, at reg.GPVirtual) reg.VecVirtual {
	mask := build.YMM()
	build.VMOVDQU(operand.Mem{Base: rowMasks[0], Index: at, Scale: 1}, mask)
	for l := 1; l < lanes; l++ {
		build.VPBLENDD(operand.U8(0x03<<(2*l)), operand.Mem{Base: rowMasks[l], Index: at, Scale: 1}, mask, mask)
	}
	return mask
}

// subtractWord is S = (S - (M &^ S) - borrow) & (S | M) on 63 bits, which leaves the next borrow in bit 63.
func subtractWord(word operand.Mem, mask, borrow reg.VecVirtual) {
	state, difference := build.YMM(), build.YMM()
	build.VMOVDQU(word, state)
	build.VPANDN(mask, state, difference)
	build.VPSUBQ(difference, state, difference)
	build.VPSUBQ(borrow, difference, difference)
	build.VPSRLQ(operand.U8(borrowBit), difference, borrow)
	build.VPOR(mask, state, state)
	build.VPAND(difference, state, state)
	build.VMOVDQU(state, word)
}
