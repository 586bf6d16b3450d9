//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "work_amd64.h"
#include "units_amd64.h"

// The bytes 0 to 15.
DATA iota<>+0(SB)/8, $0x0706050403020100
DATA iota<>+8(SB)/8, $0x0F0E0D0C0B0A0908
GLOBL iota<>(SB), RODATA|NOPTR, $16

// Eight equal lanes, for use as a memory operand.
#define CONSTANT(name, pair) \
	DATA name+0(SB)/8, $pair   \
	DATA name+8(SB)/8, $pair   \
	DATA name+16(SB)/8, $pair  \
	DATA name+24(SB)/8, $pair  \
	GLOBL name(SB), RODATA|NOPTR, $32

CONSTANT(sixteens<>, 0x1010101010101010)
CONSTANT(belowLead<>, 0xBFBFBFBFBFBFBFBF)
CONSTANT(belowTriple<>, 0xDFDFDFDFDFDFDFDF)
CONSTANT(belowQuad<>, 0xEFEFEFEFEFEFEFEF)
CONSTANT(spread<>, 0x0101010101010101)
CONSTANT(following<>, 0x8002010080020100)
CONSTANT(payload<>, 0x003F3F7F003F3F7F)
CONSTANT(weights<>, 0x0001014000010140)
CONSTANT(places<>, 0x0001004000010040)
CONSTANT(lowByte<>, 0x000000FF000000FF)
CONSTANT(lastASCII<>, 0x0000007F0000007F)
CONSTANT(lastPair<>, 0x000007FF000007FF)
CONSTANT(lowWord<>, 0x0000FFFF0000FFFF)
CONSTANT(oneLonger<>, 0x0010000000100000)

#define LANES(value, x, y) MOVL value, AX; VMOVD AX, x; VPBROADCASTD x, y

// PACKING loads the permutation that packs the lanes whose bits are in lanes.
#define PACKING(lanes, y) VPMOVZXBD (R12)(lanes*8), y

// ROW takes the symbols of the bytes in Y0 that lie in one row of 16, or after
// it: lower bytes have become negative, for which a shuffle gives 0.
#define ROW(offset) \
	VBROADCASTI128 offset(R13), Y2           \
	VPSHUFB        Y0, Y2, Y2                \
	VPBLENDVB      Y0, Y1, Y2, Y1            \
	VPSUBB         sixteens<>(SB), Y0, Y0

// EIGHT decodes the characters that start in the eight bytes at an offset. Their
// first bytes are the low bits of BX, which it shifts out.
#define EIGHT(offset) \
	MOVBLZX        BX, DX                           \
	SHRL           $8, BX                           \
	PACKING(DX, Y1)                                 \
	VBROADCASTI128 offset(SI)(R8*1), Y0             \
	VPMULLD        spread<>(SB), Y1, Y2             \
	VPADDB         following<>(SB), Y2, Y2          \
	VPSHUFB        Y2, Y0, Y0                       \ // three bytes a lane
	VPAND          payload<>(SB), Y0, Y2            \
	VMOVDQU        weights<>(SB), Y3                \
	VPMADDUBSW     Y2, Y3, Y2                       \
	VPAND          lastPair<>(SB), Y2, Y3           \ // as two bytes
	VPMADDWD       places<>(SB), Y2, Y2             \
	VPAND          lowWord<>(SB), Y2, Y2            \ // as three
	VPCMPGTD       lastASCII<>(SB), Y3, Y4          \ // an overlong form becomes
	VPCMPGTD       lastPair<>(SB), Y2, Y5           \ // a surrogate, which has no symbol
	VPBLENDVB      Y4, Y3, Y14, Y3                  \
	VPBLENDVB      Y5, Y2, Y14, Y2                  \
	VPSLLD         $26, Y0, Y4                      \
	VBLENDVPS      Y4, Y2, Y3, Y2                   \
	VPSLLD         $24, Y0, Y4                      \
	VPAND          lowByte<>(SB), Y0, Y0            \
	VBLENDVPS      Y4, Y2, Y0, Y0                   \
	VMOVDQU        Y0, work_symbols(DI)(R9*4)       \
	LEAL           offset(R8), AX                   \
	VMOVD          AX, X2                           \
	VPBROADCASTW   X2, X2                           \
	VPMOVZXBW      (R12)(DX*8), X1                  \
	VPADDW         X2, X1, X1                       \
	VMOVDQU        X1, work_offsets(DI)(R9*2)       \
	POPCNTL        DX, DX                           \
	ADDQ           DX, R9

// func decodeAVX2(w *work, ascii *[128]uint8, pages *[256]uint8, cells *[4]byte, text []byte, at, n int) (atAfter, nAfter int)
TEXT ·decodeAVX2(SB), NOSPLIT, $0-88
	MOVQ w+0(FP), DI
	MOVQ ascii+8(FP), R13
	MOVQ text_base+32(FP), SI
	MOVQ at+56(FP), R8
	MOVQ n+64(FP), R9
	LEAQ ·packing(SB), R12
	LANES($0xD800, X14, Y14)

chunk:
	// A chunk is 32 bytes, and its last load reaches 8 further.
	LEAQ      40(R8), AX
	CMPQ      AX, text_len+40(FP)
	JG        done
	VMOVDQU   (SI)(R8*1), Y0
	VPMOVMSKB Y0, BX
	TESTL     BX, BX
	JNZ       multibyte

	VPXOR Y1, Y1, Y1
	ROW(0)
	ROW(16)
	ROW(32)
	ROW(48)
	ROW(64)
	ROW(80)
	ROW(96)
	ROW(112)
	VEXTRACTI128 $1, Y1, X3
	VPSRLDQ      $8, X1, X2
	VPSRLDQ      $8, X3, X4
	VPMOVZXBD    X1, Y1
	VPMOVZXBD    X2, Y2
	VPMOVZXBD    X3, Y3
	VPMOVZXBD    X4, Y4
	VMOVDQU      Y1, work_symbols(DI)(R9*4)
	VMOVDQU      Y2, work_symbols+32(DI)(R9*4)
	VMOVDQU      Y3, work_symbols+64(DI)(R9*4)
	VMOVDQU      Y4, work_symbols+96(DI)(R9*4)
	LEAQ         ·identity(SB), AX
	VMOVDQU      (AX)(R8*2), Y1
	VMOVDQU      32(AX)(R8*2), Y2
	VMOVDQU      Y1, work_offsets(DI)(R9*2)
	VMOVDQU      Y2, work_offsets+32(DI)(R9*2)
	ADDQ         $32, R8
	ADDQ         $32, R9
	JMP          chunk

multibyte:
	// The continuation bytes must be exactly those that the lead bytes call for.
	VPCMPGTB  belowLead<>(SB), Y0, Y1
	VPCMPGTB  belowTriple<>(SB), Y0, Y2
	VPCMPGTB  belowQuad<>(SB), Y0, Y3
	VPMOVMSKB Y1, R10
	VPMOVMSKB Y2, R11
	VPMOVMSKB Y3, AX
	TESTL     BX, AX
	JNZ       done                    // a lead of four bytes
	ANDL      BX, R10                 // leads of two bytes or more
	ANDL      BX, R11                 // of three
	XORL      R10, BX                 // continuation bytes
	LEAL      (R10)(R10*1), AX
	LEAL      (R11*4), DX
	ORL       DX, AX
	CMPL      AX, BX
	JNE       done

	// Leave a character that runs past the chunk for the next.
	MOVL  $32, CX
	SHRL  $31, R10
	SHRL  $30, R11
	ANDL  $1, R11
	SUBL  R10, CX
	SUBL  R11, CX
	SUBL  R11, CX
	NOTL  BX
	BZHIL CX, BX, BX

	MOVQ R9, R14
	EIGHT(0)
	EIGHT(8)
	EIGHT(16)
	EIGHT(24)
	ADDQ CX, R8

	// Replace each character by its symbol. Plain loads beat two gathers.
	MOVQ pages+16(FP), R10
	MOVQ cells+24(FP), R11

fetch:
	MOVBLZX work_symbols+1(DI)(R14*4), AX
	MOVBLZX work_symbols(DI)(R14*4), BX
	MOVBLZX (R10)(AX*1), AX
	SHLL    $8, AX
	ORL     BX, AX
	MOVL    (R11)(AX*4), AX
	MOVL    AX, work_symbols(DI)(R14*4)
	INCQ    R14
	CMPQ    R14, R9
	JL      fetch
	JMP     chunk

done:
	VZEROUPPER
	MOVQ R8, atAfter+72(FP)
	MOVQ R9, nAfter+80(FP)
	RET

// func narrowAVX2(w *work, n int)
TEXT ·narrowAVX2(SB), NOSPLIT, $0-16
	MOVQ    w+0(FP), DI
	MOVQ    n+8(FP), CX
	XORL    BX, BX
	VMOVDQU lowByte<>(SB), Y2

next:
	VPAND        work_symbols(DI)(BX*4), Y2, Y0
	VPAND        work_symbols+32(DI)(BX*4), Y2, Y1
	VPACKUSDW    Y1, Y0, Y0
	VPERMQ       $0xD8, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPACKUSWB    X1, X0, X0
	VMOVDQU      X0, work_lowBytes(DI)(BX*1)
	ADDQ         $16, BX
	CMPQ         BX, CX
	JL           next
	VZEROUPPER
	RET

// func sumCountsAVX2(w *work, n int)
TEXT ·sumCountsAVX2(SB), NOSPLIT, $0-16
	MOVQ  w+0(FP), DI
	MOVQ  n+8(FP), CX
	XORL  BX, BX
	LANES($0x0F0E0F0E, X4, Y4)        // selects the last count of each half
	VPXOR Y5, Y5, Y5                  // the sum so far

next:
	VMOVDQU    work_endCounts(DI)(BX*2), Y0
	VPSLLDQ    $2, Y0, Y1
	VPADDW     Y1, Y0, Y0
	VPSLLDQ    $4, Y0, Y1
	VPADDW     Y1, Y0, Y0
	VPSLLDQ    $8, Y0, Y1
	VPADDW     Y1, Y0, Y0
	VPSHUFB    Y4, Y0, Y1
	VPERM2I128 $0x08, Y1, Y1, Y2      // the low half's total, in the high half
	VPERM2I128 $0x01, Y1, Y1, Y3
	VPADDW     Y2, Y0, Y0
	VPADDW     Y3, Y1, Y1
	VPADDW     Y5, Y0, Y0
	VPADDW     Y1, Y5, Y5
	VMOVDQU    Y0, work_endCounts(DI)(BX*2)
	ADDQ       $16, BX
	CMPQ       BX, CX
	JL         next
	VZEROUPPER
	RET

// func seedAVX2(w *work, n int, base uint32, at *places) (walks int)
TEXT ·seedAVX2(SB), NOSPLIT, $0-40
	MOVQ w+0(FP), DI
	MOVQ n+8(FP), CX
	LEAQ ·packing(SB), R12
	LANES(base+16(FP), X8, Y8)
	LANES($const_root, X9, Y9)
	LANES($(8*const_oneLater), X11, Y11)
	VPMOVZXBD iota<>(SB), Y10
	VPSLLD    $const_endShift, Y10, Y0
	VPADDD    Y0, Y10, Y10
	VPADDD    oneLonger<>(SB), Y10, Y10
	VPXOR     Y12, Y12, Y12
	LEAQ      work_symbols(DI), SI
	MOVQ      at+24(FP), R9
	XORL      R8, R8

next:
	VMOVDQU   (SI), Y0
	VPCMPEQD  Y12, Y0, Y1
	VMOVMSKPS Y1, DX
	MOVBLZX   (R9), AX
	INCQ      R9
	ANDNL     AX, DX, DX
	CMPQ      CX, $8
	JGE       whole
	BZHIL     CX, DX, DX

whole:
	PACKING(DX, Y2)
	VPADDD  Y8, Y0, Y0
	VPERMD  Y0, Y2, Y0
	VPERMD  Y10, Y2, Y1
	VMOVDQU Y0, work_slots(DI)(R8*4)
	VMOVDQU Y9, work_parents(DI)(R8*4)
	VMOVDQU Y1, work_spans(DI)(R8*4)
	POPCNTL DX, DX
	ADDQ    DX, R8
	VPADDD  Y11, Y10, Y10
	ADDQ    $32, SI
	SUBQ    $8, CX
	JG      next
	VZEROUPPER
	MOVQ R8, walks+32(FP)
	RET

// func stepAVX2(w *work, t *darray.Array, walks, hits int) (live, hitsAfter int)
TEXT ·stepAVX2(SB), NOSPLIT, $0-48
	MOVQ w+0(FP), DI
	MOVQ t+8(FP), R13
	MOVQ walks+16(FP), CX
	MOVQ hits+24(FP), R9
	LOAD_UNITS(R13)
	LANES(const_arrayMask(R13), X11, Y11)
	MOVL const_arrayWords(R13), BX
	DECL BX                           // the last ID
	LANES(BX, X12, Y12)
	MOVBLZX const_arrayWide(R13), BX
	NEGL    BX
	LANES(BX, X13, Y13)
	MOVL      const_arrayBits(R13), AX
	VMOVD     AX, X14
	VPMOVZXBD iota<>(SB), Y9
	LEAQ      ·packing(SB), R12
	LEAQ      work_symbols(DI), R11
	XORL      SI, SI
	XORL      R8, R8

next:
	VMOVDQU work_slots(DI)(SI*4), Y0
	VMOVDQU work_spans(DI)(SI*4), Y2
	LANES(CX, X1, Y1)
	VPCMPGTD Y9, Y1, Y1

	// Lanes 0, 1, 4 and 5 go to Y3 and the rest to Y4, so that shuffles within
	// each half restore the order.
	VMOVDQU     work_units(DI)(SI*8), X3
	VMOVDQU     work_units+16(DI)(SI*8), X4
	VINSERTI128 $1, work_units+32(DI)(SI*8), Y3, Y3
	VINSERTI128 $1, work_units+48(DI)(SI*8), Y4, Y4
	VPSRLD      $const_endShift, Y2, Y6
	VPCMPEQD    Y8, Y8, Y8
	VPXOR       Y7, Y7, Y7
	VPGATHERDD  Y8, (R11)(Y6*4), Y7   // the next symbols

	VSHUFPS  $0x88, Y4, Y3, Y6
	VSHUFPS  $0xDD, Y4, Y3, Y5        // the high halves of the units
	VPAND    Y11, Y6, Y6              // bases
	VPSRLQ   X14, Y3, Y3
	VPSRLQ   X14, Y4, Y4
	VSHUFPS  $0x88, Y4, Y3, Y3
	VPAND    Y11, Y3, Y3              // checks
	VPCMPEQD work_parents(DI)(SI*4), Y3, Y3
	VPAND    Y3, Y1, Y1

	// Hits: the ID, or the slot if the units are wide, below the span.
	VPAND      Y1, Y5, Y3
	VMOVMSKPS  Y3, DX
	PACKING(DX, Y3)
	VPERMQ     $0xD8, Y3, Y3          // so that unpacking keeps the order
	VPSRLD     $10, Y5, Y5
	VPAND      Y11, Y5, Y5
	VPMINUD    Y12, Y5, Y5
	VPBLENDVB  Y13, Y0, Y5, Y5
	VPERMD     Y5, Y3, Y5
	VPERMD     Y2, Y3, Y4
	VPUNPCKLDQ Y4, Y5, Y3
	VPUNPCKHDQ Y4, Y5, Y5
	VMOVDQU    Y3, work_hits(DI)(R9*8)
	VMOVDQU    Y5, work_hits+32(DI)(R9*8)
	POPCNTL    DX, DX
	ADDQ       DX, R9

	// Walks that go on.
	VPMINUD   Y6, Y7, Y3
	VPXOR     Y4, Y4, Y4
	VPCMPEQD  Y4, Y3, Y3
	VPANDN    Y1, Y3, Y1
	VMOVMSKPS Y1, DX
	PACKING(DX, Y3)
	VPADDD    Y7, Y6, Y6
	VPADDD    oneLonger<>(SB), Y2, Y2
	VPERMD    Y6, Y3, Y6
	VPERMD    Y0, Y3, Y0
	VPERMD    Y2, Y3, Y2
	VMOVDQU   Y6, work_slots(DI)(R8*4)
	VMOVDQU   Y0, work_parents(DI)(R8*4)
	VMOVDQU   Y2, work_spans(DI)(R8*4)
	POPCNTL   DX, DX
	ADDQ      DX, R8

	ADDQ $8, SI
	SUBQ $8, CX
	JG   next
	VZEROUPPER
	MOVQ R8, live+32(FP)
	MOVQ R9, hitsAfter+40(FP)
	RET
