#include "textflag.h"

// Each kernel does the whole blocks of four at the start of its first slice, and
// returns how many entries that was: none unless ·wide is set. The Go loop of the
// same name in vec.go defines it, and does the rest.

// BLOCKS leaves that count in CX and zero in AX, and jumps if there is nothing to do.
#define BLOCKS(length, empty) \
	MOVBQZX ·wide(SB), CX \
	NEGQ    CX            \
	ANDQ    length, CX    \
	XORQ    AX, AX        \
	ANDQ    $-4, CX       \
	JZ      empty

#define NEXT(loop) \
	ADDQ $4, AX \
	CMPQ AX, CX \
	JLT  loop

#define SPLAT(bits, x, y) \
	MOVQ         bits, DX \
	VMOVQ        DX, x    \
	VBROADCASTSD x, y

// FOLD combines the four lanes of y in the first.
#define FOLD(op, y, x) \
	VEXTRACTF128 $1, y, X0 \
	op           X0, x, x  \
	VPERMILPD    $1, x, X0 \
	op           X0, x, x

TEXT ·fillWide(SB), NOSPLIT, $0-40
	MOVQ         x_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         x_base+0(FP), DI
	VBROADCASTSD value+24(FP), Y8

loop:
	VMOVUPD      Y8, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+32(FP)
	RET

TEXT ·scaleWide(SB), NOSPLIT, $0-40
	MOVQ         x_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         x_base+0(FP), DI
	VBROADCASTSD alpha+24(FP), Y8

loop:
	VMULPD       (DI)(AX*8), Y8, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+32(FP)
	RET

TEXT ·addWide(SB), NOSPLIT, $0-40
	MOVQ         x_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         x_base+0(FP), DI
	VBROADCASTSD value+24(FP), Y8

loop:
	VADDPD       (DI)(AX*8), Y8, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+32(FP)
	RET

TEXT ·productWide(SB), NOSPLIT, $0-80
	MOVQ         dst_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         dst_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), R8

loop:
	VMOVUPD      (SI)(AX*8), Y0
	VMULPD       (R8)(AX*8), Y0, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+72(FP)
	RET

TEXT ·addProductWide(SB), NOSPLIT, $0-80
	MOVQ         dst_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         dst_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), R8

loop:
	VMOVUPD      (DI)(AX*8), Y0
	VMOVUPD      (SI)(AX*8), Y1
	VFMADD231PD  (R8)(AX*8), Y1, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+72(FP)
	RET

TEXT ·differenceWide(SB), NOSPLIT, $0-80
	MOVQ         dst_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         dst_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), R8

loop:
	VMOVUPD      (SI)(AX*8), Y0
	VSUBPD       (R8)(AX*8), Y0, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+72(FP)
	RET

TEXT ·reciprocalWide(SB), NOSPLIT, $0-56
	MOVQ         dst_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         dst_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	SPLAT($0x3ff0000000000000, X7, Y7)

loop:
	VDIVPD       (SI)(AX*8), Y7, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+48(FP)
	RET

TEXT ·maxAbsWide(SB), NOSPLIT, $0-40
	MOVQ         $0, largest+32(FP)
	MOVQ         x_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         x_base+0(FP), DI
	VXORPD       Y6, Y6, Y6
	SPLAT($0x7fffffffffffffff, X7, Y7)

loop:
	VANDPD       (DI)(AX*8), Y7, Y0
	VMAXPD       Y6, Y0, Y6
	NEXT(loop)
	FOLD(VMAXPD, Y6, X6)
	VMOVSD       X6, largest+32(FP)
	VZEROUPPER

end:
	MOVQ         CX, done+24(FP)
	RET

TEXT ·maxAbsWhereWide(SB), NOSPLIT, $0-64
	MOVQ         $0, largest+56(FP)
	MOVQ         x_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         x_base+0(FP), DI
	MOVQ         mask_base+24(FP), SI
	VXORPD       Y5, Y5, Y5
	VXORPD       Y6, Y6, Y6
	SPLAT($0x7fffffffffffffff, X7, Y7)

loop:
	VANDPD       (DI)(AX*8), Y7, Y0
	VCMPPD       $4, (SI)(AX*8), Y5, Y1
	VANDPD       Y1, Y0, Y0
	VMAXPD       Y6, Y0, Y6
	NEXT(loop)
	FOLD(VMAXPD, Y6, X6)
	VMOVSD       X6, largest+56(FP)
	VZEROUPPER

end:
	MOVQ         CX, done+48(FP)
	RET

TEXT ·completePairsWide(SB), NOSPLIT, $0-104
	MOVQ         dz_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         dz_base+0(FP), DI
	MOVQ         q_base+24(FP), SI
	MOVQ         ratio_base+48(FP), R8
	MOVQ         dx_base+72(FP), R9

loop:
	VMOVUPD      (SI)(AX*8), Y0
	VMOVUPD      (R8)(AX*8), Y1
	VFNMADD231PD (R9)(AX*8), Y1, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+96(FP)
	RET

TEXT ·stepProductsWide(SB), NOSPLIT, $0-152
	MOVQ         $0, sum+144(FP)
	MOVQ         dst_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         dst_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         dx_base+48(FP), R8
	MOVQ         z_base+72(FP), R9
	MOVQ         dz_base+96(FP), R10
	VBROADCASTSD alpha+120(FP), Y8
	VBROADCASTSD beta+128(FP), Y9
	VXORPD       Y6, Y6, Y6

loop:
	VMOVUPD      (SI)(AX*8), Y0
	VFMADD231PD  (R8)(AX*8), Y8, Y0
	VMOVUPD      (R9)(AX*8), Y1
	VFMADD231PD  (R10)(AX*8), Y9, Y1
	VMULPD       Y1, Y0, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	VADDPD       Y0, Y6, Y6
	NEXT(loop)
	FOLD(VADDPD, Y6, X6)
	VMOVSD       X6, sum+144(FP)
	VZEROUPPER

end:
	MOVQ         CX, done+136(FP)
	RET

TEXT ·secondOrderWide(SB), NOSPLIT, $0-120
	MOVQ         q_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         q_base+0(FP), DI
	MOVQ         dx_base+24(FP), SI
	MOVQ         dz_base+48(FP), R8
	MOVQ         xInv_base+72(FP), R9
	VBROADCASTSD target+96(FP), Y8
	VBROADCASTSD weight+104(FP), Y9

loop:
	VMULPD       (SI)(AX*8), Y9, Y0
	VFNMADD132PD (R8)(AX*8), Y8, Y0
	VMULPD       (R9)(AX*8), Y0, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+112(FP)
	RET

TEXT ·recentreWide(SB), NOSPLIT, $0-72
	MOVQ         p_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         p_base+0(FP), DI
	MOVQ         xInv_base+24(FP), SI
	VBROADCASTSD low+48(FP), Y8
	VBROADCASTSD high+56(FP), Y9
	VXORPD       Y7, Y7, Y7
	VSUBPD       Y9, Y7, Y7

loop:
	VMAXPD       (DI)(AX*8), Y8, Y0
	VMINPD       Y9, Y0, Y0
	VSUBPD       (DI)(AX*8), Y0, Y0
	VMAXPD       Y7, Y0, Y0
	VMULPD       (SI)(AX*8), Y0, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+64(FP)
	RET

TEXT ·weightedWide(SB), NOSPLIT, $0-80
	MOVQ         dx_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         dx_base+0(FP), DI
	MOVQ         theta_base+24(FP), SI
	MOVQ         h_base+48(FP), R8

loop:
	VMOVUPD      (DI)(AX*8), Y0
	VSUBPD       (R8)(AX*8), Y0, Y0
	VMULPD       (SI)(AX*8), Y0, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER

end:
	MOVQ         CX, done+72(FP)
	RET

// It finds the least rise (d + ωc)∘inverse for each share, and negates them at the end.
TEXT ·steepestFallsWide(SB), NOSPLIT, $0-96
	MOVQ         d_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         d_base+0(FP), DI
	MOVQ         c_base+24(FP), SI
	MOVQ         inverse_base+48(FP), R8
	MOVQ         shares+72(FP), R9
	VBROADCASTSD 0(R9), Y8
	VXORPD       Y4, Y4, Y4
	VBROADCASTSD 8(R9), Y9
	VXORPD       Y5, Y5, Y5
	VBROADCASTSD 16(R9), Y10
	VXORPD       Y6, Y6, Y6
	VBROADCASTSD 24(R9), Y11
	VXORPD       Y7, Y7, Y7

loop:
	VMOVUPD      (R8)(AX*8), Y2
	VMULPD       (DI)(AX*8), Y2, Y0
	VMULPD       (SI)(AX*8), Y2, Y1
	VMOVAPD      Y0, Y2
	VFMADD231PD  Y1, Y8, Y2
	VMINPD       Y4, Y2, Y4
	VMOVAPD      Y0, Y2
	VFMADD231PD  Y1, Y9, Y2
	VMINPD       Y5, Y2, Y5
	VMOVAPD      Y0, Y2
	VFMADD231PD  Y1, Y10, Y2
	VMINPD       Y6, Y2, Y6
	VMOVAPD      Y0, Y2
	VFMADD231PD  Y1, Y11, Y2
	VMINPD       Y7, Y2, Y7
	NEXT(loop)
	MOVQ         falls+80(FP), R9
	VXORPD       X1, X1, X1
	FOLD(VMINPD, Y4, X4)
	VSUBSD       X4, X1, X0
	VMOVSD       X0, 0(R9)
	FOLD(VMINPD, Y5, X5)
	VSUBSD       X5, X1, X0
	VMOVSD       X0, 8(R9)
	FOLD(VMINPD, Y6, X6)
	VSUBSD       X6, X1, X0
	VMOVSD       X0, 16(R9)
	FOLD(VMINPD, Y7, X7)
	VSUBSD       X7, X1, X0
	VMOVSD       X0, 24(R9)
	VZEROUPPER

end:
	MOVQ         CX, done+88(FP)
	RET

// It stops at the first block that holds a match.
TEXT ·firstBelowWide(SB), NOSPLIT, $0-64
	MOVQ         x_len+8(FP), BX
	BLOCKS(BX, end)
	MOVQ         x_base+0(FP), DI
	MOVQ         y_base+24(FP), SI
	VBROADCASTSD limit+48(FP), Y8

loop:
	VMOVUPD      (DI)(AX*8), Y0
	VMULPD       (SI)(AX*8), Y0, Y0
	VCMPPD       $2, Y8, Y0, Y0
	VTESTPD      Y0, Y0
	JNZ          found
	NEXT(loop)

found:
	VZEROUPPER

end:
	MOVQ         AX, done+56(FP)
	RET

// The kernels below do the whole slice.

// func axpyAVX2(x []float64, factor float64, y []float64)
TEXT ·axpyAVX2(SB), NOSPLIT, $0-56
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSD factor+24(FP), Y0
	MOVQ         y_base+32(FP), SI
	XORL         AX, AX
	MOVQ         CX, DX
	ANDQ         $-8, DX
	JZ           rest

eight:
	VMOVUPD     (DI)(AX*8), Y1
	VMOVUPD     32(DI)(AX*8), Y2
	VFMADD231PD (SI)(AX*8), Y0, Y1
	VFMADD231PD 32(SI)(AX*8), Y0, Y2
	VMOVUPD     Y1, (DI)(AX*8)
	VMOVUPD     Y2, 32(DI)(AX*8)
	ADDQ        $8, AX
	CMPQ        AX, DX
	JLT         eight

rest:
	CMPQ        AX, CX
	JGE         done
	VMOVSD      (DI)(AX*8), X1
	VFMADD231SD (SI)(AX*8), X0, X1
	VMOVSD      X1, (DI)(AX*8)
	INCQ        AX
	JMP         rest

done:
	VZEROUPPER
	RET

#define PRODUCT(OFFSET, SUM) \
	VMOVUPD     OFFSET(DI)(AX*8), Y4; \
	VFMADD231PD OFFSET(SI)(AX*8), Y4, SUM

// func dotAVX2(x, y []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), DI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), SI
	VXORPD X0, X0, X0
	VXORPD X1, X1, X1
	VXORPD X2, X2, X2
	VXORPD X3, X3, X3
	XORL   AX, AX
	MOVQ   CX, DX
	ANDQ   $-16, DX
	JZ     rest

sixteen:
	PRODUCT(0, Y0)
	PRODUCT(32, Y1)
	PRODUCT(64, Y2)
	PRODUCT(96, Y3)
	ADDQ $16, AX
	CMPQ AX, DX
	JLT  sixteen

	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0

rest:
	CMPQ        AX, CX
	JGE         done
	VMOVSD      (DI)(AX*8), X4
	VFMADD231SD (SI)(AX*8), X4, X0
	INCQ        AX
	JMP         rest

done:
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET
