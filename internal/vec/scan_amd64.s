#include "textflag.h"

// Each block of four gets its own running sums by two shifts and adds, so only one
// addition for each block waits for the block before.

// func scanForwardAVX2(x, u, v []float64) (sum float64)
TEXT ·scanForwardAVX2(SB), NOSPLIT, $0-80
	MOVQ   x_base+0(FP), DI
	MOVQ   x_len+8(FP), CX
	MOVQ   u_base+24(FP), SI
	MOVQ   v_base+48(FP), DX
	VXORPD Y0, Y0, Y0        // the sum so far, in each lane
	VXORPD Y7, Y7, Y7
	XORL   AX, AX
	JMP    test

block:
	VMOVUPD      (DI)(AX*8), Y1
	VMULPD       (SI)(AX*8), Y1, Y2    // a, b, c, d
	VUNPCKLPD    Y2, Y7, Y3            // 0, a, 0, c
	VADDPD       Y3, Y2, Y2            // a, a+b, c, c+d
	VPERMILPD    $15, Y2, Y2           // a+b, a+b, c+d, c+d
	VPERM2F128   $8, Y2, Y2, Y4        // 0, 0, a+b, a+b
	VPERM2F128   $1, Y2, Y2, Y5
	VADDPD       Y4, Y3, Y3            // 0, a, a+b, a+b+c
	VADDPD       Y5, Y2, Y2            // a+b+c+d in each lane
	VADDPD       Y0, Y3, Y3
	VADDPD       Y2, Y0, Y0
	VFNMADD231PD (DX)(AX*8), Y3, Y1
	VMOVUPD      Y1, (DI)(AX*8)
	ADDQ         $4, AX

test:
	CMPQ   AX, CX
	JLT    block
	VMOVSD X0, sum+72(FP)
	VZEROUPPER
	RET

// func scanBackwardAVX2(x, u, v []float64) (sum float64)
TEXT ·scanBackwardAVX2(SB), NOSPLIT, $0-80
	MOVQ   x_base+0(FP), DI
	MOVQ   x_len+8(FP), AX
	MOVQ   u_base+24(FP), SI
	MOVQ   v_base+48(FP), DX
	VXORPD Y0, Y0, Y0
	VXORPD Y7, Y7, Y7
	JMP    test

block:
	VMOVUPD      (DI)(AX*8), Y1
	VMULPD       (SI)(AX*8), Y1, Y2    // a, b, c, d
	VUNPCKHPD    Y7, Y2, Y3            // b, 0, d, 0
	VADDPD       Y3, Y2, Y2            // a+b, b, c+d, d
	VMOVDDUP     Y2, Y2                // a+b, a+b, c+d, c+d
	VPERM2F128   $0x81, Y2, Y2, Y4     // c+d, c+d, 0, 0
	VPERM2F128   $1, Y2, Y2, Y5
	VADDPD       Y4, Y3, Y3            // b+c+d, c+d, d, 0
	VADDPD       Y5, Y2, Y2
	VADDPD       Y0, Y3, Y3
	VADDPD       Y2, Y0, Y0
	VFNMADD231PD (DX)(AX*8), Y3, Y1
	VMOVUPD      Y1, (DI)(AX*8)

test:
	SUBQ   $4, AX
	JGE    block
	VMOVSD X0, sum+72(FP)
	VZEROUPPER
	RET
