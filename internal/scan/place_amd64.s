//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Eight places are three vectors. These say which hit each of their fields comes from, plus
// 8 for an end.
DATA fields<>+0(SB)/8, $0x0A02010901000800
DATA fields<>+8(SB)/8, $0x05040C04030B0302
DATA fields<>+16(SB)/8, $0x070F07060E06050D
GLOBL fields<>(SB), RODATA|NOPTR, $24

// THIRD sets z to a third of the places, given its fields and which of them are IDs.
#define THIRD(fields, ids, z) \
	VMOVDQA64 Z1, z          \
	VPERMT2Q  Z2, fields, z  \
	VPERMQ    Z0, fields, ids, z

// func placeLinesAVX512(out []Match, hits []Hit, startOrigin, endOrigin, limit int64, streams bool) (n int)
TEXT ·placeLinesAVX512(SB), NOSPLIT, $0-88
	MOVQ         out_base+0(FP), DI
	MOVQ         hits_base+24(FP), SI
	MOVQ         hits_len+32(FP), CX
	VPBROADCASTQ startOrigin+48(FP), Z16
	VPBROADCASTQ endOrigin+56(FP), Z17
	VPBROADCASTQ limit+64(FP), Z18
	VPMOVZXBQ    fields<>+0(SB), Z19
	VPMOVZXBQ    fields<>+8(SB), Z20
	VPMOVZXBQ    fields<>+16(SB), Z21
	MOVL         $(const_reach-1), AX
	VPBROADCASTQ AX, Z22
	MOVL         $-1, R9
	VPBROADCASTQ R9, Z23
	VPXORQ       Z24, Z24, Z24
	MOVL         $0x924924, AX
	KMOVD        AX, K4
	KSHIFTRD     $8, K4, K5
	KSHIFTRD     $16, K4, K6
	MOVBLZX      streams+72(FP), R11
	XORL         R8, R8
	MOVL         $0xFF, R10

next:
	MOVL R10, BX
	CMPQ CX, $8
	JGE  load
	BZHIL CX, BX, BX

load:
	KMOVB       BX, K1
	VMOVDQU64.Z (SI)(R8*8), K1, Z0
	VPSRLQ      $32, Z0, Z1
	VPSRLQ      $(32+const_endShift), Z0, Z2
	VPANDQ      Z22, Z1, Z1
	VPANDQ      Z23, Z0, Z0
	VPADDQ      Z16, Z1, Z1
	VPADDQ      Z17, Z2, Z2
	VPCMPQ      $2, Z18, Z2, K1, K1
	VPCMPQ      $5, Z24, Z1, K1, K1
	THIRD(Z19, K4, Z3)
	THIRD(Z20, K5, Z4)
	THIRD(Z21, K6, Z5)
	KORTESTB    K1, K1
	JCC         last
	TESTB       R11, R11
	JNZ         stream
	PREFETCHT0  3072(DI)
	PREFETCHT0  3136(DI)
	PREFETCHT0  3200(DI)
	VMOVDQU64   Z3, (DI)
	VMOVDQU64   Z4, 64(DI)
	VMOVDQU64   Z5, 128(DI)

stored:
	ADDQ $192, DI
	ADDQ $8, R8
	SUBQ $8, CX
	JMP  next

stream:
	VMOVNTDQ Z3, (DI)
	VMOVNTDQ Z4, 64(DI)
	VMOVNTDQ Z5, 128(DI)
	JMP      stored

last:
	KMOVB     K1, AX
	NOTL      AX
	TZCNTL    AX, AX
	ADDQ      AX, R8
	LEAL      (AX)(AX*2), AX
	BZHIL     AX, R9, AX
	KMOVD     AX, K1
	KSHIFTRD  $8, K1, K2
	KSHIFTRD  $16, K1, K3
	VMOVDQU64 Z3, K1, (DI)
	VMOVDQU64 Z4, K2, 64(DI)
	VMOVDQU64 Z5, K3, 128(DI)
	VZEROUPPER
	MOVQ      R8, n+80(FP)
	TESTB     R11, R11
	JZ        2(PC)
	SFENCE
	RET
