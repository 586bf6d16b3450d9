//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func classifyAVX512(out *block, text []byte, c *classifier)
TEXT ·classifyAVX512(SB), NOSPLIT, $0-40
	MOVQ            out+0(FP), DI
	MOVQ            text_base+8(FP), SI
	MOVQ            text_len+16(FP), CX
	MOVQ            c+32(FP), DX
	VBROADCASTI32X4 classifier_nibbles(DX), Z16
	VBROADCASTI32X4 classifier_nibbles+16(DX), Z17
	MOVL            $15, AX
	VPBROADCASTB    AX, Z18
	MOVL            classifier_sets(DX), AX
	VPBROADCASTB    AX, Z20
	SHRL            $8, AX
	VPBROADCASTB    AX, Z21
	SHRL            $8, AX
	VPBROADCASTB    AX, Z22
	SHRL            $8, AX
	VPBROADCASTB    AX, Z23
	MOVBLZX         classifier_flip(DX), AX
	VPBROADCASTB    AX, Z19
	MOVQ            $-1, BX
	TESTQ           CX, CX
	JZ              done

next:
	CMPQ  CX, $64
	JGE   whole
	BZHIQ CX, BX, BX

whole:
	KMOVQ      BX, K1
	VMOVDQU8.Z (SI), K1, Z0           // masked bytes are not read
	VPXORD     Z19, Z0, Z0
	VPSRLW     $4, Z0, Z1
	VPANDD     Z18, Z1, Z1
	VPSHUFB    Z0, Z16, Z0
	VPSHUFB    Z1, Z17, Z1
	VPANDD     Z0, Z1, Z0
	VPTESTMB   Z0, Z20, K1
	VPTESTMB   Z0, Z21, K2
	VPTESTMB   Z0, Z22, K3
	VPTESTMB   Z0, Z23, K4
	KMOVQ      K1, (DI)
	KMOVQ      K2, 8(DI)
	KMOVQ      K3, 16(DI)
	KMOVQ      K4, 24(DI)
	ADDQ       $32, DI
	ADDQ       $64, SI
	SUBQ       $64, CX
	JG         next

done:
	VZEROUPPER
	RET

#define PLANE(set, offset) \
	VPAND     Y0, set, Y1 \
	VPCMPEQB  Y1, Y7, Y1  \
	VPMOVMSKB Y1, AX      \
	NOTL      AX          \
	MOVL      AX, offset(DI)

#define HALF(from, to) \
	VPXOR   from(SI), Y12, Y0 \
	VPSRLW  $4, Y0, Y1   \
	VPAND   Y6, Y1, Y1   \
	VPSHUFB Y0, Y4, Y0   \
	VPSHUFB Y1, Y5, Y1   \
	VPAND   Y0, Y1, Y0   \
	PLANE(Y8, to)        \
	PLANE(Y9, (to+8))    \
	PLANE(Y10, (to+16))  \
	PLANE(Y11, (to+24))

#define SET(x, y) VMOVD AX, x; VPBROADCASTB x, y; SHRL $8, AX

// func classifyBlocksAVX2(out *block, text []byte, c *classifier)
TEXT ·classifyBlocksAVX2(SB), NOSPLIT, $0-40
	MOVQ           out+0(FP), DI
	MOVQ           text_base+8(FP), SI
	MOVQ           text_len+16(FP), CX
	MOVQ           c+32(FP), DX
	VBROADCASTI128 classifier_nibbles(DX), Y4
	VBROADCASTI128 classifier_nibbles+16(DX), Y5
	VPXOR          Y7, Y7, Y7
	MOVL           $15, AX
	SET(X6, Y6)
	MOVL           classifier_sets(DX), AX
	SET(X8, Y8)
	SET(X9, Y9)
	SET(X10, Y10)
	SET(X11, Y11)
	MOVBLZX        classifier_flip(DX), AX
	SET(X12, Y12)
	JMP            more

next:
	HALF(0, 0)
	HALF(32, 4)
	ADDQ $32, DI
	ADDQ $64, SI

more:
	SUBQ $64, CX
	JGE  next
	VZEROUPPER
	RET
