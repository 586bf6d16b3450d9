//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "marks_amd64.h"

// LAST loads the DX bytes at SI, fewer than 64, into Z0, and masks them in K1.
#define LAST \
	MOVQ       $-1, AX    \
	BZHIQ      DX, AX, AX \
	KMOVQ      AX, K1     \
	VMOVDQU8.Z (SI), K1, Z0

// Both squeezes take the tables in BX, out in DI, kept in R8, and the text in SI with its length
// in DX, which is not 0. R9 counts what is written.
#define SQUEEZE_ARGUMENTS \
	MOVQ s+0(FP), BX          \
	MOVQ out_base+8(FP), DI   \
	MOVQ kept_base+32(FP), R8 \
	MOVQ text_base+56(FP), SI \
	MOVQ text_len+64(FP), DX  \
	XORL R9, R9

// The leads kernels do not prefetch. The longer pass that follows them does, and hides the wait.

// func leadsAVX512(s *sketcher, marks []uint64, text []byte) (used uint64)
TEXT ·leadsAVX512(SB), NOSPLIT, $0-64
	ARGUMENTS(s+0(FP))
	VMOVDQU64 (sketcher_leads+0xC0)(DI), Z16
	CMPQ      DX, $64
	JL        last

ascii:
	// Four blocks at once, up to the first that is not ASCII.
	CMPQ       DX, $(5*64)
	JL         block
	VMOVDQU64  (SI), Z0
	VMOVDQU64  64(SI), Z1
	VPTERNLOGD $0xFE, 128(SI), Z1, Z0
	VPORD      192(SI), Z0, Z0
	VPMOVB2M   Z0, K2
	KORTESTQ   K2, K2
	JNZ        block
	VPXOR      Y0, Y0, Y0
	VMOVDQU    Y0, (R8)(R10*8)
	ADDQ       $4, R10
	ADDQ       $(4*64), SI
	SUBQ       $(4*64), DX
	JMP        ascii
	PCALIGN    $32

block:
	VMOVDQU64 (SI), Z0

loaded:
	VPERMB     Z16, Z0, Z1
	VPADDB     Z0, Z0, Z2
	VPTERNLOGD $0x80, Z2, Z0, Z1 // a lead byte has its two highest bits set
	VPMOVB2M   Z1, K2
	KMOVQ      K2, AX
	MOVQ       AX, (R8)(R10*8)
	NOTE(AX)
	ADDQ       $64, SI
	SUBQ       $64, DX
	CMPQ       DX, $64
	JGE        block
	CMPQ       R10, R9
	JB         last
	RETURN

last:
	LAST
	JMP loaded

// LEADS sets out to a bit for each of the 32 bytes in y that is no lead.
#define LEADS(y, out) \
	VPSRLW    $4, y, Y2    \
	VPAND     Y15, y, y    \
	VPAND     Y15, Y2, Y2  \
	VPSHUFB   y, Y12, y    \
	VPSHUFB   Y2, Y13, Y2  \
	VPAND     Y2, y, y     \
	VPCMPEQB  Y14, y, y    \
	VPMOVMSKB y, out

// func leadsAVX2(s *sketcher, marks []uint64, text []byte) (used uint64)
TEXT ·leadsAVX2(SB), NOSPLIT, $0-64
	ARGUMENTS(s+0(FP))
	VBROADCASTI128 sketcher_leadNibbles(DI), Y12
	MOVL           $0x08040201, AX               // a bit for each high nibble from C to F
	VMOVD          AX, X13
	VPSLLDQ        $12, X13, X13
	VINSERTI128    $1, X13, Y13, Y13
	MOVL           $15, AX
	VMOVD          AX, X15
	VPBROADCASTB   X15, Y15
	VPXOR          Y14, Y14, Y14

block:
	VMOVDQU    (SI), Y0
	VMOVDQU    32(SI), Y1
	VPOR       Y0, Y1, Y2
	VPMOVMSKB  Y2, AX
	TESTL      AX, AX
	JZ         marked
	LEADS(Y0, AX)
	LEADS(Y1, BX)
	SHLQ       $32, BX
	ORQ        BX, AX
	NOTQ       AX

marked:
	MOVQ AX, (R8)(R10*8)
	NOTE(AX)
	ADDQ $64, SI
	CMPQ R10, R9
	JB   block
	RETURN

// func squeezeAVX512(s *sketcher, out []byte, kept []uint64, text []byte) (n int)
TEXT ·squeezeAVX512(SB), NOSPLIT, $0-88
	SQUEEZE_ARGUMENTS
	VMOVDQU64  sketcher_becomes(BX), Z16
	VMOVDQU64  (sketcher_becomes+64)(BX), Z17
	VPTERNLOGD $0xFF, Z18, Z18, Z18           // skip
	KXNORQ     K0, K0, K1
	CMPQ       DX, $64
	JL         last

block:
	PREFETCHT0 4096(SI)
	VMOVDQU64  (SI), Z0

loaded:
	VPMOVB2M      Z0, K2
	KNOTQ         K2, K2
	VPERMI2B      Z17, Z16, K2, Z0    // bytes that are not ASCII stay
	VPCMPUB       $4, Z18, Z0, K1, K3 // not equal
	VPCOMPRESSB   Z0, K3, Z0
	VMOVDQU64     Z0, (DI)(R9*1)
	KMOVQ         K3, AX
	MOVQ          AX, (R8)
	POPCNTQ       AX, AX
	ADDQ          AX, R9
	ADDQ          $8, R8
	ADDQ          $64, SI
	SUBQ          $64, DX
	CMPQ          DX, $64
	JGE           block
	TESTQ         DX, DX
	JG            last
	MOVQ          R9, n+80(FP)
	VZEROUPPER
	RET

last:
	LAST
	JMP loaded

// ROW adds to Y1 what the bytes in a row of sixteen become. Y2 holds the text, less that row's
// first value; the saturating sum sets the high bit of every other byte, which then gives 0.
#define ROW(table) \
	VPADDUSB Y13, Y2, Y3   \
	VPSHUFB  Y3, table, Y3 \
	VPOR     Y3, Y1, Y1    \
	VPSUBB   Y12, Y2, Y2

// PACK writes the kept of the low eight bytes of x, as the low byte of AX tells.
#define PACK(x) \
	MOVBLZX AX, CX          \
	VMOVQ   (R10)(CX*8), X3 \
	VPSHUFB X3, x, X3       \
	VMOVQ   X3, (DI)(R9*1)  \
	POPCNTL CX, CX          \
	ADDQ    CX, R9          \
	SHRL    $8, AX

#define SPREAD(value, x, y) MOVL value, AX; VMOVD AX, x; VPBROADCASTB x, y

// func squeezeAVX2(s *sketcher, out []byte, kept []uint64, text []byte) (n int)
TEXT ·squeezeAVX2(SB), NOSPLIT, $0-88
	SQUEEZE_ARGUMENTS
	LEAQ           ·packing(SB), R10
	VBROADCASTI128 sketcher_becomes(BX), Y4
	VBROADCASTI128 (sketcher_becomes+16)(BX), Y5
	VBROADCASTI128 (sketcher_becomes+32)(BX), Y6
	VBROADCASTI128 (sketcher_becomes+48)(BX), Y7
	VBROADCASTI128 (sketcher_becomes+64)(BX), Y8
	VBROADCASTI128 (sketcher_becomes+80)(BX), Y9
	VBROADCASTI128 (sketcher_becomes+96)(BX), Y10
	VBROADCASTI128 (sketcher_becomes+112)(BX), Y11
	SPREAD($16, X12, Y12)
	SPREAD($0x70, X13, Y13)
	VPCMPEQB       Y14, Y14, Y14                   // skip

half:
	PREFETCHT0   4096(SI)
	VMOVDQU      (SI), Y0
	VMOVDQA      Y0, Y2
	VPXOR        Y1, Y1, Y1
	ROW(Y4)
	ROW(Y5)
	ROW(Y6)
	ROW(Y7)
	ROW(Y8)
	ROW(Y9)
	ROW(Y10)
	ROW(Y11)
	VPBLENDVB    Y0, Y0, Y1, Y0 // bytes that are not ASCII stay
	VPCMPEQB     Y14, Y0, Y1
	VPMOVMSKB    Y1, AX
	NOTL         AX
	MOVL         AX, (R8)
	VEXTRACTI128 $1, Y0, X1
	PACK(X0)
	VPSRLDQ      $8, X0, X0
	PACK(X0)
	PACK(X1)
	VPSRLDQ      $8, X1, X1
	PACK(X1)
	ADDQ         $4, R8
	ADDQ         $32, SI
	SUBQ         $32, DX
	JG           half
	MOVQ         R9, n+80(FP)
	VZEROUPPER
	RET
