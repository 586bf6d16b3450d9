//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func absentBMI(s *firstWords, text []byte, offset int, starts, stops, nextStops uint64) (absent uint64)
TEXT ·absentBMI(SB), NOSPLIT, $0-72
	MOVQ  s+0(FP), DI
	MOVQ  text_base+8(FP), SI
	MOVQ  text_len+16(FP), R8
	MOVQ  offset+32(FP), AX
	MOVQ  starts+40(FP), BX
	MOVQ  stops+48(FP), R9
	MOVQ  nextStops+56(FP), R10
	ADDQ  AX, SI
	SUBQ  AX, R8
	SUBQ  $const_keySize, R8          // the last place in the block that a key can be loaded from
	ADDQ  R10, R10
	MOVQ  $0x2020202020202020, R11
	MOVQ  $const_keyMultiplier, R12
	XORL  R13, R13
	TESTQ BX, BX
	JZ    done

next:
	TZCNTQ BX, CX
	MOVQ   CX, DX
	NOTL   DX
	SHRXQ  CX, R9, AX
	SHLXQ  DX, R10, DX
	ORQ    DX, AX
	ORL    $(1<<const_keySize), AX
	TZCNTL AX, AX
	SHLL   $3, AX                     // the bits of the key
	CMPQ   CX, R8
	JG     late
	MOVQ   (SI)(CX*1), DX

loaded:
	ORQ   R11, DX
	BZHIQ AX, DX, DX
	IMULQ R12, DX
	RORXQ $(64-const_firstWordBits), DX, AX
	SHRQ  $(64-const_firstWordBits+6), DX
	SHRXQ AX, (DI)(DX*8), AX
	NOTL  AX
	ANDL  $1, AX
	SHLXQ CX, AX, AX
	ORQ   AX, R13
	BLSRQ BX, BX
	JNZ   next

done:
	MOVQ R13, absent+64(FP)
	RET

late:
	MOVQ  CX, DX
	SUBQ  R8, DX
	SHLL  $3, DX
	SHRXQ DX, (SI)(R8*1), DX
	JMP   loaded

// func extractBMI(x, mask uint64) uint64
TEXT ·extractBMI(SB), NOSPLIT, $0-24
	MOVQ  x+0(FP), AX
	PEXTQ mask+8(FP), AX, AX
	MOVQ  AX, ret+16(FP)
	RET
