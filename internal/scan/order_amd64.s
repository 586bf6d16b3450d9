//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "work_amd64.h"

// These loops use no vectors. They are assembly to be short and aligned: as
// compiled Go their speed varies by a third with where the linker puts them.

#define END(offset, r) MOVWLZX (offset+6)(SI), r; SHRL $(const_endShift-16), r

// EACH runs one(offset) for the CX hits at SI, four at a time while it can.
#define EACH(one, four, few, done) \
	SUBQ    $4, CX  \
	JL      few     \
	PCALIGN $64     \
four:                   \
	one(0)          \
	one(8)          \
	one(16)         \
	one(24)         \
	ADDQ    $32, SI \
	SUBQ    $4, CX  \
	JGE     four    \
few:                    \
	CMPQ    CX, $-4 \
	JE      done    \
	one(0)          \
	ADDQ    $8, SI  \
	DECQ    CX      \
	JMP     few     \
done:

#define COUNT(offset) END(offset, AX); INCW work_endCounts(DI)(AX*2)

#define PLACE(offset) \
	MOVQ    offset(SI), DX                \
	RORXQ   $(32+const_endShift), DX, AX  \
	ANDL    $(const_reach-1), AX          \
	MOVWLZX work_endCounts(DI)(AX*2), BX     \
	DECL    BX                            \
	MOVW    BX, work_endCounts(DI)(AX*2)     \
	MOVQ    DX, work_ordered(DI)(BX*8)

#define MARK(offset) \
	END(offset, BX)                   \
	MOVWLZX (offset+4)(SI), AX        \
	SUBL    AX, BX                    \
	ADDL    DX, BX                    \
	ADDL    $256, DX                  \
	MOVL    BX, work_longestAt(DI)(AX*4)

#define ARGUMENTS MOVQ w+0(FP), DI; MOVQ hits_base+8(FP), SI; MOVQ hits_len+16(FP), CX

// func countEndsBMI(w *work, hits []Hit)
TEXT ·countEndsBMI(SB), NOSPLIT, $0-32
	ARGUMENTS
	EACH(COUNT, four, few, done)
	RET

// func placeHitsBMI(w *work, hits []Hit)
TEXT ·placeHitsBMI(SB), NOSPLIT, $0-32
	ARGUMENTS
	EACH(PLACE, four, few, done)
	RET

// func markStartsBMI(w *work, hits []Hit)
TEXT ·markStartsBMI(SB), NOSPLIT, $0-32
	ARGUMENTS
	XORL DX, DX
	EACH(MARK, four, few, done)
	RET
