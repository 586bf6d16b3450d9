//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func findBMI(t *trie, word string) (id int)
TEXT ·findBMI(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), R13
	MOVQ word_base+8(FP), SI
	MOVQ word_len+16(FP), CX
	MOVQ trie_cells(R13), DI
	MOVQ trie_cells+8(R13), R8
	MOVQ trie_direct(R13), R9
	MOVL trie_mask(R13), R11
	MOVL trie_bits(R13), R12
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
	CMPB trie_wide(R13), $0
	JNE  wide
	SHRQ $42, AX
	CMPL AX, trie_words(R13)
	JAE  absent
	MOVQ AX, id+24(FP)
	RET

wide:
	NOTQ R10
	MOVQ R10, id+24(FP)
	RET

absent:
	MOVQ $-1, id+24(FP)
	RET

rare:
	MOVQ $const_undecided, id+24(FP)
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
	ADDQ    trie_pages(R13), DX
	MOVBLZX (DX), DX
	SHLL    $8, DX
	ADDL    BX, DX
	MOVQ    trie_symbols(R13), BX
	MOVL    (BX)(DX*4), BX
	ADDL    AX, BX
	CMPQ    BX, R8
	JB      enter
	JMP     absent
