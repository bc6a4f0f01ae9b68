// Command avo generates the AVX2 twin of package tsp's sweepPlain. It is a
// module of its own so that Fairmile doesn't depend on the generator.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of the types in ../sweep.go.
const (
	laneStops   = 3
	laneNodes   = 26
	firstLane   = laneNodes - laneStops
	noPath      = 1 << 30
	vectorShift = 5
	vectorBytes = 1 << vectorShift
	rowBytes    = laneNodes * vectorBytes
	depotOffset = laneNodes * rowBytes
)

const (
	// An arrival on the stack is its paths, then the address of its row of legs.
	arrivalBytes = 2 * vectorBytes
	// group is how many destinations share one pass over the arrivals.
	group = 4
)

type kernel struct {
	vectors, legs, rings, set Register
	// arrivals and arrivalsEnd bound the list on the stack.
	arrivals, arrivalsEnd Register
	noPath                VecVirtual
}

func main() {
	ConstraintExpr("!purego")
	TEXT("sweepAVX2", 0, "func(vectors [][8]int32, legs, rings *byte, first, last int)")
	k := kernel{
		vectors: Load(Param("vectors").Base(), GP64()),
		legs:    Load(Param("legs"), GP64()),
		rings:   Load(Param("rings"), GP64()),
		set:     Load(Param("first"), GP64()),

		arrivals:    GP64(),
		arrivalsEnd: GP64(),
		noPath:      YMM(),
	}
	stack := AllocLocal((laneNodes + 1) * arrivalBytes)
	LEAQ(stack.Offset(arrivalBytes-1), k.arrivals)
	ANDQ(I8(-arrivalBytes), k.arrivals)
	VPBROADCASTD(ConstData("noPath", U32(noPath)), k.noPath)

	Label("set")
	CMPQ(k.set, Load(Param("last"), GP64()))
	JG(LabelRef("done"))
	k.settleLanes(k.gather())
	k.extend()
	INCQ(k.set)
	JMP(LabelRef("set"))

	Label("done")
	VZEROUPPER()
	RET()
	Generate()
}

// slot is where the current set's vector lies in a ring, given twice the ring's number.
func (k kernel) slot(twice Register) Mem {
	at := GP64()
	MOVQ(Mem{Base: k.rings, Index: twice, Scale: 8, Disp: 8}, at)
	ANDQ(k.set, at)
	ADDQ(Mem{Base: k.rings, Index: twice, Scale: 8}, at)
	SHLQ(U8(vectorShift), at)
	return Mem{Base: k.vectors, Index: at, Scale: 1}
}

func (k kernel) push(paths, row Register) {
	VMOVDQA(paths, Mem{Base: k.arrivalsEnd})
	MOVQ(row, Mem{Base: k.arrivalsEnd, Disp: vectorBytes})
	ADDQ(U8(arrivalBytes), k.arrivalsEnd)
}

func (k kernel) unreached() VecVirtual {
	v := YMM()
	VMOVDQA(k.noPath, v)
	return v
}

// relax sets best = min(best, paths + leg).
func relax(best, paths Register, leg Mem) {
	sum := YMM()
	VPADDD(leg, paths, sum)
	VPMINSD(sum, best, best)
}

// gather lists the arrivals at the set's upper stops, and extends them to each lane stop.
func (k kernel) gather() (direct [laneStops]VecVirtual) {
	Comment("List the arrivals at upper stops.")
	for j := range direct {
		direct[j] = k.unreached()
	}
	in := GP64()
	stop := GP64()
	row := GP64()
	paths := YMM()
	MOVQ(k.arrivals, k.arrivalsEnd)
	MOVQ(k.set, in)
	Label("gather")
	TZCNTQ(in, stop)
	IMUL3Q(U32(rowBytes), stop, row)
	ADDQ(k.legs, row)
	ADDQ(stop, stop)
	VMOVDQU(k.slot(stop), paths)
	k.push(paths, row)
	for j := range direct {
		relax(direct[j], paths, Mem{Base: row, Disp: (firstLane + j) * vectorBytes})
	}
	BLSRQ(in, in)
	JNZ(LabelRef("gather"))
	return direct
}

// settleLanes lists the arrivals at lane stops. Each round lets a path end in
// a run of one more of them.
func (k kernel) settleLanes(onward [laneStops]VecVirtual) {
	Comment("Settle the lane stops among themselves.")
	var arrived [laneStops]VecVirtual
	for round := range laneStops {
		for j := range arrived {
			arrived[j] = k.visit(onward[j], j)
		}
		for i := range arrived {
			for j := range onward {
				if i != j && round < laneStops-1 {
					relax(onward[j], arrived[i], Mem{Base: k.legs, Disp: (firstLane+i)*rowBytes + (firstLane+j)*vectorBytes})
				}
			}
		}
	}
	for j := range arrived {
		row := GP64()
		LEAQ(Mem{Base: k.legs, Disp: (firstLane + j) * rowBytes}, row)
		k.push(arrived[j], row)
	}
}

// visit moves each lane without lane stop j to the lane with it, and leaves noPath behind.
func (k kernel) visit(paths VecVirtual, j int) VecVirtual {
	moved := YMM()
	switch j {
	case 0:
		VPSLLQ(U8(32), paths, moved)
		VPBLENDD(U8(0b10101010), moved, k.noPath, moved)
	case 1:
		VPUNPCKLQDQ(paths, k.noPath, moved)
	case 2:
		VINSERTI128(U8(1), paths.AsX(), k.noPath, moved)
	}
	return moved
}

// extend goes on from the arrivals to each upper stop outside the set, and to
// the end. The end is the last destination, and fills up the last group.
func (k kernel) extend() {
	Comment("Extend the arrivals to every destination, a group at a time.")
	depot := Mem{Base: k.legs, Disp: depotOffset}
	out := GP64()
	MOVQ(k.set, out)
	NOTQ(out)

	Label("group")
	var offsets [group]GPVirtual
	var best [group]VecVirtual
	for g := range group {
		offsets[g] = GP64()
		best[g] = k.unreached()
		TZCNTQ(out, offsets[g])
		BLSRQ(out, out)
		CMPQ(offsets[g], depot)
		CMOVQGT(depot, offsets[g])
		SHLQ(U8(vectorShift), offsets[g])
	}

	at := GP64()
	row := GP64()
	paths := YMM()
	MOVQ(k.arrivals, at)
	Label("arrival")
	VMOVDQA(Mem{Base: at}, paths)
	MOVQ(Mem{Base: at, Disp: vectorBytes}, row)
	for g := range group {
		relax(best[g], paths, Mem{Base: row, Index: offsets[g], Scale: 1})
	}
	ADDQ(U8(arrivalBytes), at)
	CMPQ(at, k.arrivalsEnd)
	JB(LabelRef("arrival"))

	for g := range group {
		SHRQ(U8(vectorShift-1), offsets[g])
		VMOVDQU(best[g], k.slot(offsets[g]))
	}
	SHRQ(U8(1), offsets[group-1])
	CMPQ(offsets[group-1], depot)
	JB(LabelRef("group"))
}
