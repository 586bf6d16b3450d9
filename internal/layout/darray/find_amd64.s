//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func findBMI(t *Array, word string) (id int, decided bool)
TEXT ·findBMI(SB), NOSPLIT, $0-33
	MOVQ t+0(FP), R13
	MOVQ word_base+8(FP), SI
	MOVQ word_len+16(FP), CX
	MOVQ Array_Cells(R13), DI
	MOVQ Array_Cells+8(R13), R8
	MOVQ Array_direct(R13), R9
	MOVL Array_Mask(R13), R11
	MOVL Array_Bits(R13), R12
	IMUL3L $0x101, R12, R12           // check starts at, and is as wide as, bits
	MOVL $const_root, R10
	MOVQ (8*const_root)(DI), AX
	ADDQ CX, SI
	NEGQ CX                           // counts up to 0
	JZ   absent

next:
	MOVBLZX (SI)(CX*1), DX
	ANDL    R11, AX
	MOVL    (R9)(DX*4), BX
	ADDL    AX, BX
	CMPQ    BX, R8
	JAE     multibyte

enter:
	MOVQ       (DI)(BX*8), AX
	PREFETCHT0 64(DI)(BX*8)           // descendants lie just ahead; this never faults
	BEXTRQ     R12, AX, DX
	CMPL       DX, R10
	JNE        absent
	MOVL       BX, R10
	INCQ       CX
	JNZ        next

	BTRQ $63, AX
	JCC  absent
	CMPB Array_Wide(R13), $0
	JNE  wide
	SHRQ $42, AX

found:
	CMPL AX, Array_Words(R13)
	JAE  absent
	MOVQ AX, id+24(FP)
	MOVB $1, decided+32(FP)
	RET

wide:
	MOVL  Array_idBits(R13), DX
	IMULQ DX, R10
	MOVQ  R10, CX
	SHRQ  $3, R10
	ANDL  $7, CX
	ADDQ  Array_ids(R13), R10
	SHRXQ CX, (R10), AX
	BZHIQ DX, AX, AX
	JMP   found

absent:
	MOVQ $-1, id+24(FP)
	MOVB Array_exact(R13), AX
	MOVB AX, decided+32(FP)
	RET

rare:
	MOVQ $-1, id+24(FP)
	MOVB $0, decided+32(FP)
	RET

multibyte:
	TESTL   BX, BX
	JNS     absent                    // a symbol after all, which leads out
	CMPQ    CX, $-2
	JG      rare
	MOVBLZX 1(SI)(CX*1), BX
	SUBL    $0x80, BX
	CMPL    BX, $0x40
	JAE     rare
	SHLL    $6, DX
	LEAL    -(0xE0<<6)(DX)(BX*1), DX
	CMPL    DX, $0x400
	JB      three
	ADDL    $0x800, DX
	LEAL    -0x80(DX), BX
	CMPL    BX, $0x780
	JAE     rare                      // stray, overlong or of four bytes
	INCQ    CX
	JMP     symbol

three:
	CMPQ    CX, $-3
	JG      rare
	MOVBLZX 2(SI)(CX*1), BX
	SUBL    $0x80, BX
	CMPL    BX, $0x40
	JAE     rare
	SHLL    $6, DX
	ADDL    BX, DX
	CMPL    DX, $0x800
	JB      rare                      // overlong
	ADDQ    $2, CX

symbol:
	MOVBLZX DX, BX
	SHRL    $8, DX
	ADDQ    Array_pages(R13), DX
	MOVBLZX (DX), DX
	SHLL    $8, DX
	ADDL    BX, DX
	MOVQ    Array_symbols(R13), BX
	MOVL    (BX)(DX*4), BX
	ADDL    AX, BX
	CMPQ    BX, R8
	JB      enter
	JMP     absent
