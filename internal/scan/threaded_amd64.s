//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "work_amd64.h"

// NEXT moves a cursor on by one symbol of its part of the window. An index out of
// range becomes the last.
#define NEXT(part, cell) \
	ANDL    $0x7FFF, cell                                        \
	SHLXL   CX, cell, cell                                       \
	ADDL    (work_symbols+part*const_eighth*4)(DI)(AX*4), cell   \
	CMPL    cell, DX                                             \
	CMOVLHI DX, cell                                             \
	MOVWLZX (SI)(cell*2), cell                                   \
	MOVW    cell, (work_cells+part*const_eighth*2)(DI)(AX*2)

// func runCursorsBMI(w *work, cells [][2]byte, shift uint)
TEXT ·runCursorsBMI(SB), NOSPLIT, $0-40
	MOVQ w+0(FP), DI
	MOVQ cells_base+8(FP), SI
	MOVQ cells_len+16(FP), DX
	MOVQ shift+32(FP), CX
	DECL DX
	XORL AX, AX
	MOVL $const_root, BX
	MOVL BX, R8
	MOVL BX, R9
	MOVL BX, R10
	MOVL BX, R11
	MOVL BX, R12
	MOVL BX, R13
	MOVL BX, R14

next:
	NEXT(0, BX)
	NEXT(1, R8)
	NEXT(2, R9)
	NEXT(3, R10)
	NEXT(4, R11)
	NEXT(5, R12)
	NEXT(6, R13)
	NEXT(7, R14)
	INCL AX
	CMPL AX, $const_eighth
	JB   next
	RET
