//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "work_amd64.h"
#include "units_amd64.h"

// The bytes 0 to 63.
DATA iota<>+0(SB)/8, $0x0706050403020100
DATA iota<>+8(SB)/8, $0x0F0E0D0C0B0A0908
DATA iota<>+16(SB)/8, $0x1716151413121110
DATA iota<>+24(SB)/8, $0x1F1E1D1C1B1A1918
DATA iota<>+32(SB)/8, $0x2726252423222120
DATA iota<>+40(SB)/8, $0x2F2E2D2C2B2A2928
DATA iota<>+48(SB)/8, $0x3736353433323130
DATA iota<>+56(SB)/8, $0x3F3E3D3C3B3A3938
GLOBL iota<>(SB), RODATA|NOPTR, $64

// Lane indexes that interleave two vectors: 0, 16, 1, 17 and so on.
DATA zip<>+0(SB)/8, $0x1303120211011000
DATA zip<>+8(SB)/8, $0x1707160615051404
DATA zip<>+16(SB)/8, $0x1B0B1A0A19091808
DATA zip<>+24(SB)/8, $0x1F0F1E0E1D0D1C0C
GLOBL zip<>(SB), RODATA|NOPTR, $32

#define BYTES(value, z) MOVL $value, AX; VPBROADCASTB AX, z
#define LANES(value, z) MOVL $value, AX; VPBROADCASTD AX, z

// FIRST sets out to a mask of min(count, most) ones. It overwrites AX.
#define FIRST(count, most, out) \
	MOVQ    $most, AX  \
	CMPQ    count, AX  \
	CMOVQLT count, AX  \
	MOVQ    $-1, out   \
	BZHIQ   AX, out, out

// OFFSETS stores 64 offsets: the bytes of z, whose low half is y, plus at.
#define OFFSETS(z, y) \
	VPBROADCASTW  R8, Z10                       \
	VEXTRACTI64X4 $1, z, Y12                    \
	VPMOVZXBW     y, Z11                        \
	VPMOVZXBW     Y12, Z12                      \
	VPADDW        Z10, Z11, Z11                 \
	VPADDW        Z10, Z12, Z12                 \
	VMOVDQU64     Z11, work_offsets(DI)(R9*2)   \
	VMOVDQU64     Z12, work_offsets+64(DI)(R9*2)

// ASCII stores 64 symbols: those of the bytes in Z0, taken as ASCII.
#define ASCII \
	VPERMI2B      Z31, Z30, Z0                     \
	VEXTRACTI32X4 $1, Z0, X11                      \
	VEXTRACTI32X4 $2, Z0, X12                      \
	VEXTRACTI32X4 $3, Z0, X13                      \
	VPMOVZXBD     X0, Z10                          \
	VPMOVZXBD     X11, Z11                         \
	VPMOVZXBD     X12, Z12                         \
	VPMOVZXBD     X13, Z13                         \
	VMOVDQU32     Z10, work_symbols(DI)(R9*4)      \
	VMOVDQU32     Z11, work_symbols+64(DI)(R9*4)   \
	VMOVDQU32     Z12, work_symbols+128(DI)(R9*4)  \
	VMOVDQU32     Z13, work_symbols+192(DI)(R9*4)

// func decodeAVX512(w *work, ascii *[128]uint8, pages *[256]uint8, cells *[4]byte, text []byte, at, n int) (atAfter, nAfter int)
TEXT ·decodeAVX512(SB), NOSPLIT, $0-88
	MOVQ w+0(FP), DI
	MOVQ text_base+32(FP), SI
	MOVQ at+56(FP), R8
	MOVQ n+64(FP), R9
	MOVQ ascii+8(FP), AX
	VMOVDQU64 (AX), Z30
	VMOVDQU64 64(AX), Z31
	VMOVDQU64 iota<>(SB), Z29
	XORL      R12, R12                // characters listed

chunk:
	MOVQ text_len+40(FP), CX
	SUBQ R8, CX
	JLE  done
	FIRST(CX, 64, BX)
	MOVQ       AX, CX                 // bytes in this chunk
	KMOVQ      BX, K1
	VMOVDQU8.Z (SI)(R8*1), K1, Z0     // masked bytes are not read
	VPMOVB2M   Z0, K2
	KORTESTQ   K2, K2
	JNZ        multibyte

	ASCII
	OFFSETS(Z29, Y29)
	ADDQ CX, R8
	ADDQ CX, R9
	JMP  chunk

multibyte:
	// The continuation bytes must be exactly those that the lead bytes call for.
	BYTES(0xC0, Z16)
	BYTES(0xE0, Z17)
	BYTES(0xF0, Z18)
	VPCMPUB  $5, Z16, Z0, K3          // leads of two bytes or more
	VPCMPUB  $5, Z17, Z0, K4          // of three or more
	VPCMPUB  $5, Z18, Z0, K5          // of four
	KORTESTQ K5, K5
	JNZ      done
	KMOVQ    K2, BX
	KMOVQ    K3, R10
	KMOVQ    K4, R11
	XORQ     R10, BX                  // continuation bytes
	LEAQ     (R10)(R10*1), AX
	LEAQ     (R11*4), DX
	ORQ      DX, AX
	CMPQ     AX, BX
	JNE      done

	// Leave a character that runs past the chunk for the next.
	SHRQ    $63, R10
	SHRQ    $62, R11
	ANDL    $1, R11
	SUBQ    R10, CX
	SUBQ    R11, CX
	SUBQ    R11, CX
	NOTQ    BX
	BZHIQ   CX, BX, BX
	KMOVQ   BX, K1                    // first bytes
	POPCNTQ BX, BX                    // characters

	// One byte lane a character: Z2, Z3 and Z4 get its first three bytes.
	VPCOMPRESSB.Z Z29, K1, Z1
	OFFSETS(Z1, Y1)
	VPTERNLOGD $0xFF, Z5, Z5, Z5
	VPCOMPRESSB.Z Z0, K1, Z2
	VPSUBB     Z5, Z1, Z1
	VPERMB     Z0, Z1, Z3
	VPSUBB     Z5, Z1, Z1
	VPERMB     Z0, Z1, Z4
	VMOVDQA64  Z2, Z0
	ASCII
	VPMOVB2M   Z2, K2                 // not ASCII
	KMOVQ      K2, K6
	VPCMPUB    $1, Z17, Z2, K2, K3    // of two bytes
	VMOVDQU8   Z3, K3, Z4             // those line up with the last two of three
	VMOVDQU8   Z2, K3, Z3

	// Z6 gets the character's high byte and Z2 its low. 0xE4 selects by the mask.
	VPSLLW     $4, Z2, Z6
	VPSRLW     $2, Z3, Z7
	VPTERNLOGD $0xE4, Z18, Z7, Z6
	BYTES(0x07, Z19)
	VPANDD     Z19, Z7, Z7
	VMOVDQU8   Z7, K3, Z6
	VPSLLW     $6, Z3, Z7
	VPTERNLOGD $0xE4, Z16, Z4, Z7
	VMOVDQA64  Z7, Z2

	// An overlong form gets the empty page.
	KXORQ   K2, K3, K4
	VPCMPUB $2, Z19, Z6, K4, K4
	BYTES(0xC2, Z20)
	VPCMPUB $1, Z20, Z3, K3, K3
	KORQ    K3, K4, K4
	KNOTQ   K4, K4

	MOVQ       pages+16(FP), AX
	VPMOVB2M   Z6, K2
	VMOVDQU64  (AX), Z7
	VMOVDQU64  128(AX), Z8
	VPERMT2B   64(AX), Z6, Z7
	VPERMT2B   192(AX), Z6, Z8
	VMOVDQU8   Z8, K2, Z7
	VMOVDQU8.Z Z7, K4, Z7

	// List the place and the cell of each character that is not ASCII: at most 32.
	VPCOMPRESSB.Z Z29, K6, Z8
	VPCOMPRESSB.Z Z2, K6, Z2
	VPCOMPRESSB.Z Z7, K6, Z7
	VPMOVZXBW     Y8, Z8
	VPMOVZXBW     Y2, Z2
	VPMOVZXBW     Y7, Z7
	VPBROADCASTW  R9, Z9
	VPADDW        Z9, Z8, Z8
	VPSLLW        $8, Z7, Z7
	VPORD         Z7, Z2, Z2
	VMOVDQU64     Z8, work_pendingAt(DI)(R12*2)
	VMOVDQU64     Z2, work_pending(DI)(R12*2)
	KMOVQ         K6, AX
	POPCNTQ       AX, AX
	ADDQ          AX, R12
	ADDQ          CX, R8
	ADDQ          BX, R9
	JMP           chunk

	// Fetch the listed symbols. Plain loads are as fast as gathers.
done:
	MOVQ cells+24(FP), R10
	JMP  listed

fetch:
	MOVWLZX work_pending(DI)(R12*2), AX
	MOVWLZX work_pendingAt(DI)(R12*2), BX
	MOVL    (R10)(AX*4), AX
	MOVL    AX, work_symbols(DI)(BX*4)

listed:
	DECQ R12
	JGE  fetch
	VZEROUPPER
	MOVQ R8, atAfter+72(FP)
	MOVQ R9, nAfter+80(FP)
	RET

// func narrowAVX512(w *work, n int)
TEXT ·narrowAVX512(SB), NOSPLIT, $0-16
	MOVQ      w+0(FP), DI
	MOVQ      n+8(FP), CX
	XORL      BX, BX
	VMOVDQU64 iota<>(SB), Z1
	VPADDB    Z1, Z1, Z1
	VPADDB    Z1, Z1, Z1

next:
	VMOVDQU32 work_symbols(DI)(BX*4), Z0
	VPERMT2B  work_symbols+64(DI)(BX*4), Z1, Z0
	VMOVDQU   Y0, work_lowBytes(DI)(BX*1)
	ADDQ      $32, BX
	CMPQ      BX, CX
	JL        next
	VZEROUPPER
	RET

// func seedAVX512(w *work, n int, base uint32, at *places) (walks int)
TEXT ·seedAVX512(SB), NOSPLIT, $0-40
	MOVQ         w+0(FP), DI
	MOVQ         n+8(FP), CX
	MOVL         base+16(FP), AX
	VPBROADCASTD AX, Z16
	LANES(const_root, Z17)
	LANES(const_oneLonger, Z18)
	LANES((16*const_oneLater), Z19)
	VPMOVZXBD iota<>(SB), Z0
	VPADDD    Z0, Z18, Z18
	VPSLLD    $const_endShift, Z0, Z0
	VPADDD    Z0, Z18, Z18
	LEAQ      work_symbols(DI), SI
	MOVQ      at+24(FP), R9
	XORL      R8, R8

next:
	FIRST(CX, 16, BX)
	ANDW          (R9), BX
	ADDQ          $2, R9
	KMOVW         BX, K1
	VMOVDQU32     (SI), Z0
	VPTESTMD      Z0, Z0, K1, K1
	VPADDD        Z16, Z0, Z0
	VPCOMPRESSD.Z Z0, K1, Z0
	VPCOMPRESSD.Z Z18, K1, Z1
	VMOVDQU32     Z0, work_slots(DI)(R8*4)
	VMOVDQU32     Z17, work_parents(DI)(R8*4)
	VMOVDQU32     Z1, work_spans(DI)(R8*4)
	KMOVW         K1, AX
	POPCNTL       AX, AX
	ADDQ          AX, R8
	VPADDD        Z19, Z18, Z18
	ADDQ          $64, SI
	SUBQ          $16, CX
	JG            next
	VZEROUPPER
	MOVQ R8, walks+32(FP)
	RET

// func stepAVX512(w *work, t *darray.Array, walks, hits int) (live, hitsAfter int)
TEXT ·stepAVX512(SB), NOSPLIT, $0-48
	MOVQ         w+0(FP), DI
	MOVQ         t+8(FP), DX
	MOVQ         walks+16(FP), CX
	MOVQ         hits+24(FP), R9
	LOAD_UNITS(DX)
	VPBROADCASTD const_arrayMask(DX), Z17
	VPBROADCASTD const_arrayBits(DX), Z18
	MOVL         const_arrayWords(DX), AX
	DECL         AX
	VPBROADCASTD AX, Z19              // the last ID
	MOVBLSX      const_arrayWide(DX), AX
	NEGL         AX
	KMOVW        AX, K7
	LANES(const_oneLonger, Z20)
	VPMOVZXBD iota<>(SB), Z21
	VPADDD    Z21, Z21, Z21            // the low halves of sixteen units
	LANES(32, Z25)
	LANES(1, Z22)
	VPADDD    Z21, Z22, Z22            // the high halves
	VPMOVZXBD zip<>(SB), Z23
	VPMOVZXBD zip<>+16(SB), Z24
	LEAQ      work_symbols(DI), R11
	XORL      SI, SI
	XORL      R8, R8

next:
	FIRST(CX, 16, BX)
	KMOVW     BX, K1
	VMOVDQU32 work_slots(DI)(SI*4), Z0
	VMOVDQU32 work_spans(DI)(SI*4), Z2
	VMOVDQU64 work_units(DI)(SI*8), Z3
	VMOVDQU64 work_units+64(DI)(SI*8), Z4

	// The next symbols. Walks are in order, so they are often within 64 of the first.
	MOVL         work_spans(DI)(SI*4), AX
	SHRL         $const_endShift, AX
	MOVL         work_spans+60(DI)(SI*4), BX
	SHRL         $const_endShift, BX
	VPSRLD       $const_endShift, Z2, Z6
	CMPQ         CX, $16
	JL           gather
	SUBL         AX, BX
	CMPL         BX, $64
	JAE          gather
	VPBROADCASTD AX, Z7
	VPSUBD       Z7, Z6, Z6
	VMOVDQU32    (R11)(AX*4), Z7
	VMOVDQU32    128(R11)(AX*4), Z8
	VPERMT2D     64(R11)(AX*4), Z6, Z7
	VPERMT2D     192(R11)(AX*4), Z6, Z8
	VPTESTMD     Z25, Z6, K4
	VMOVDQA32    Z8, K4, Z7
	JMP          loaded

gather:
	KMOVW      K1, K4
	VPXORD     Z7, Z7, Z7
	VPGATHERDD (R11)(Z6*4), K4, Z7

loaded:
	VMOVDQA64 Z3, Z5
	VPERMT2D  Z4, Z21, Z3
	VPERMT2D  Z4, Z22, Z5
	VPANDD    Z17, Z3, Z4              // bases
	VPSHRDVD  Z18, Z5, Z3
	VPANDD    Z17, Z3, Z3              // checks
	VPCMPEQD  work_parents(DI)(SI*4), Z3, K1, K1

	// Hits: the ID, or the slot if the units are wide, below the span.
	VPMOVD2M      Z5, K2
	KANDW         K1, K2, K2
	VPSRLD        $10, Z5, Z5
	VPANDD        Z17, Z5, Z5
	VPMINUD       Z19, Z5, Z5
	VMOVDQA32     Z0, K7, Z5
	VPCOMPRESSD.Z Z5, K2, Z5
	VPCOMPRESSD.Z Z2, K2, Z6
	VMOVDQA64     Z5, Z8
	VPERMT2D      Z6, Z23, Z5
	VPERMT2D      Z6, Z24, Z8
	VMOVDQU64     Z5, work_hits(DI)(R9*8)
	VMOVDQU64     Z8, work_hits+64(DI)(R9*8)
	KMOVW         K2, AX
	POPCNTL       AX, AX
	ADDQ          AX, R9

	// Walks that go on.
	VPTESTMD      Z4, Z4, K1, K1
	VPTESTMD      Z7, Z7, K1, K1
	VPADDD        Z7, Z4, Z4
	VPADDD        Z20, Z2, Z2
	VPCOMPRESSD.Z Z4, K1, Z4
	VPCOMPRESSD.Z Z0, K1, Z0
	VPCOMPRESSD.Z Z2, K1, Z2
	VMOVDQU32     Z4, work_slots(DI)(R8*4)
	VMOVDQU32     Z0, work_parents(DI)(R8*4)
	VMOVDQU32     Z2, work_spans(DI)(R8*4)
	KMOVW         K1, AX
	POPCNTL       AX, AX
	ADDQ          AX, R8

	ADDQ $16, SI
	SUBQ $16, CX
	JG   next
	VZEROUPPER
	MOVQ R8, live+32(FP)
	MOVQ R9, hitsAfter+40(FP)
	RET
