//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func nextSpecialAVX2(list []uint32, most uint32) (i int)
TEXT ·nextSpecialAVX2(SB), NOSPLIT, $0-40
	MOVQ         list_base+0(FP), SI
	MOVQ         list_len+8(FP), CX
	MOVL         most+24(FP), AX
	DECL         AX
	VMOVD        AX, X1
	VPBROADCASTD X1, Y1
	VPCMPEQD     Y2, Y2, Y2
	XORL         BX, BX

next:
	VPADDD    (SI)(BX*4), Y2, Y3     // less one, so that symbol 0 is the greatest
	VPADDD    32(SI)(BX*4), Y2, Y4
	VPMINUD   Y1, Y3, Y5
	VPMINUD   Y1, Y4, Y6
	VPCMPEQD  Y5, Y3, Y3
	VPCMPEQD  Y6, Y4, Y4
	VMOVMSKPS Y3, AX
	VMOVMSKPS Y4, DX
	SHLL      $8, DX
	ORL       DX, AX
	JNZ       found
	ADDQ      $16, BX
	CMPQ      BX, CX
	JL        next

found:
	TZCNTL  AX, AX
	ADDQ    AX, BX
	CMPQ    BX, CX
	CMOVQGT CX, BX
	VZEROUPPER
	MOVQ    BX, i+32(FP)
	RET

// CLASSES loads 16 symbols into z, and masks those that are dropped and those that are spaces.
#define CLASSES(offset, z, dropped, spaces) \
	VMOVDQU32 (folding_raw+offset)(SI)(R8*4), z \
	VPADDD    z, Z18, Z4                        \
	VPCMPUD   $1, Z16, Z4, dropped              \
	VPCMPEQD  z, Z17, spaces

// JOIN makes one mask of 64 from four of 16.
#define JOIN(a, b, c, d, out) \
	KUNPCKWD a, b, a \
	KUNPCKWD c, d, c \
	KUNPCKDQ a, c, a \
	KMOVQ    a, out

// SYMBOLS stores the kept of 16 symbols, and moves on to the next in R11.
#define SYMBOLS(z) \
	KMOVW         R11, K1                     \
	VPCOMPRESSD.Z z, K1, z                    \
	VMOVDQU32     z, work_symbols(DI)(R12*4)  \
	POPCNTW       R11, AX                     \
	MOVWLZX       AX, AX                      \
	ADDQ          AX, R12                     \
	SHRQ          $16, R11

// OFFSETS does the same for the starts and ends of 32.
#define OFFSETS(offset) \
	KMOVD         BX, K1                                         \
	VMOVDQU16     (folding_rawOffsets+offset)(SI)(R8*2), Z4      \
	VMOVDQU16     (folding_rawOffsets+offset+2)(SI)(R8*2), Z5    \
	VPCOMPRESSW.Z Z4, K1, Z4                                     \
	VPCOMPRESSW.Z Z5, K1, Z5                                     \
	VMOVDQU16     Z4, work_offsets(DI)(R13*2)                    \
	VMOVDQU16     Z5, (folding_ends+2)(SI)(R13*2)                \
	POPCNTL       BX, AX                                         \
	ADDQ          AX, R13                                        \
	SHRQ          $32, BX

// func squeezeAVX512(w *work, f *folding, i, end int, space uint32) (last int)
TEXT ·squeezeAVX512(SB), NOSPLIT, $0-48
	MOVQ         w+0(FP), DI
	MOVQ         f+8(FP), SI
	MOVQ         i+16(FP), R8
	MOVQ         end+24(FP), CX
	SUBQ         R8, CX
	MOVL         $const_reserved, AX
	VPBROADCASTD AX, Z16
	MOVL         space+32(FP), AX
	VPBROADCASTD AX, Z17
	VPTERNLOGD   $0xFF, Z18, Z18, Z18
	CLASSES(0, Z0, K1, K5)
	CLASSES(64, Z1, K2, K6)
	KUNPCKWD K5, K6, K5
	CLASSES(128, Z2, K3, K6)
	CLASSES(192, Z3, K4, K7)
	KUNPCKWD K6, K7, K6
	KUNPCKDQ K5, K6, K5
	KMOVQ    K5, R10                  // spaces
	JOIN(K1, K2, K3, K4, R9)          // dropped

	// Adding carries each space past the dropped characters after it.
	MOVBLZX (folding_carry+carry_afterSpace)(SI), AX
	LEAQ    (AX)(R10*2), AX
	MOVQ    AX, BX
	ANDQ    R9, BX
	ADDQ    R9, BX
	ORQ     BX, AX
	ANDQ    R10, AX                   // merged
	NOTQ    R9
	BZHIQ   CX, R9, R9
	ANDNQ   R9, AX, R11               // kept
	BSRQ    R9, DX
	JZ      store
	BTQ     DX, R10
	SETCS   (folding_carry+carry_afterSpace)(SI)

store:
	MOVQ    $-1, DX
	BSRQ    R11, AX
	LEAQ    (AX)(R8*1), AX
	CMOVQEQ DX, AX
	MOVQ    AX, last+40(FP)
	MOVQ    R11, BX
	MOVQ    folding_out(SI), R12
	MOVQ    R12, R13
	SYMBOLS(Z0)
	SYMBOLS(Z1)
	SYMBOLS(Z2)
	SYMBOLS(Z3)
	OFFSETS(0)
	OFFSETS(64)
	MOVQ    R12, folding_out(SI)
	VZEROUPPER
	RET
