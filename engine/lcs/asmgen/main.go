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
	fullDepth   = 16 // Of longBlock.
)

func main() {
	build.ConstraintExpr("!purego")
	build.TEXT("sweepStripes", build.NOSPLIT,
		"func(state *uint64, depth int, masks *uint64, slots *uint32, rows *uint32, borrows *uint8, steps int)")
	build.Pragma("noescape")
	build.Doc("sweepStripes runs steps rows over four stripes of depth words each; see stripes_amd64.go.")

	state := param("state")
	size := param("depth")
	masks := param("masks")
	slots := param("slots")
	rows := param("rows")
	borrows := param("borrows")
	steps := param("steps")
	build.SHLQ(operand.U8(5), size)

	// Lane l works on the row read l steps ago. The masks at offset 0 match nothing.
	recent := rowMasks{build.GP64(), build.GP64(), build.GP64(), build.GP64()}
	build.MOVQ(masks, recent.newest)
	build.LEAQ(operand.Mem{Base: state, Index: size, Scale: 1}, recent.twoAgo)
	build.LEAQ(operand.Mem{Base: state, Index: size, Scale: 2}, recent.oneAgo)
	borrow := build.YMM()
	build.VPXOR(borrow, borrow, borrow)

	build.Label("row")
	build.MOVQ(recent.newest, recent.previous)
	build.XCHGQ(recent.twoAgo, recent.oneAgo)
	scratch := build.GP64()
	build.MOVL(operand.Mem{Base: rows}, scratch.As32())
	build.MOVL(operand.Mem{Base: slots, Index: scratch, Scale: 4}, scratch.As32())
	build.LEAQ(operand.Mem{Base: masks, Index: scratch, Scale: 8}, recent.newest)

	build.Comment("Lane 0 takes its borrow from the block before.")
	incoming := build.YMM()
	build.MOVBLZX(operand.Mem{Base: borrows}, scratch.As32())
	build.VMOVD(scratch.As32(), incoming.AsX())
	build.VPBLENDD(operand.U8(0x03), incoming, borrow, borrow)

	// A full block is unrolled: constant offsets spare the loop's own instructions, and let loads fuse with blends.
	build.CMPQ(size, operand.U32(fullDepth*vectorBytes))
	build.JNE(operand.LabelRef("short"))
	for w := range fullDepth {
		at := func(base reg.Register) operand.Mem { return operand.Mem{Base: base, Disp: w * vectorBytes} }
		subtractWord(at(state), recent.gather(at), borrow)
	}
	build.JMP(operand.LabelRef("handOver"))

	build.Label("short")
	offset := build.GP64()
	at := func(base reg.Register) operand.Mem { return operand.Mem{Base: base, Index: offset, Scale: 1} }
	build.XORL(offset.As32(), offset.As32())
	build.Label("word")
	subtractWord(at(state), recent.gather(at), borrow)
	build.ADDQ(operand.U8(vectorBytes), offset)
	build.CMPQ(offset, size)
	build.JB(operand.LabelRef("word"))

	build.Label("handOver")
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

// rowMasks point to the match masks of the last two rows, and to the blends of two rows made one and two steps ago.
type rowMasks struct {
	newest, previous, oneAgo, twoAgo reg.GPVirtual
}

// gather takes lane l of the match mask from lane l's own row. That needs two blends, not three: what serves lanes 0
// and 1 now serves lanes 2 and 3 two steps later.
func (r rowMasks) gather(at func(reg.Register) operand.Mem) reg.VecVirtual {
	const oddLanes, upperLanes = 0xCC, 0xF0
	pair, mask := build.YMM(), build.YMM()
	build.VMOVDQU(at(r.newest), pair)
	build.VPBLENDD(operand.U8(oddLanes), at(r.previous), pair, pair)
	build.VPBLENDD(operand.U8(upperLanes), at(r.twoAgo), pair, mask)
	build.VMOVDQU(pair, at(r.twoAgo))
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
