// Kernels that factorise a panel once its updates are summed.

#include "textflag.h"
#include "go_asm.h"
#include "kernel_amd64.h"

#define ROW_TERM(c, column, x, y, z) VFNMADD231SD (64*c)(AX), x, X8

// ROW_ENTRY computes entry k of row CX of the block, unless the diagonal has
// been reached, and takes its share out of the pivot in X9.
#define ROW_ENTRY(k, x, EACH) \
	CMPL         CX, $k;               \
	JEQ          pivot;                \
	VMOVSD       (8*k)(SI), X8;        \
	LEAQ         (8*k)(DI), AX;        \
	EACH(ROW_TERM);                    \
	VMOVAPD      X8, x;                \
	VMULSD       (8*k)(R10), X8, X8;   \
	VMOVSD       X8, (64*k)(DI)(CX*8); \
	VFNMADD231SD X8, x, X9

// func pivotsAVX2(block, sums, scale, pivot, inverse []float64)
TEXT ·pivotsAVX2(SB), NOSPLIT, $0-120
	MOVQ   block_base+0(FP), DI
	MOVQ   sums_base+24(FP), SI
	MOVQ   scale_base+48(FP), R8
	MOVQ   pivot_base+72(FP), R9
	MOVQ   pivot_len+80(FP), DX
	MOVQ   inverse_base+96(FP), R10
	VMOVSD ·pivotLimits+0(SB), X12
	VMOVSD ·pivotLimits+8(SB), X13
	VMOVSD ·pivotLimits+16(SB), X14
	MOVQ   $0x3ff0000000000000, AX // 1.0
	VMOVQ  AX, X15
	XORL   CX, CX

row:
	VMOVSD (SI)(CX*8), X9
	ROW_ENTRY(0, X0, EACH0)
	ROW_ENTRY(1, X1, EACH1)
	ROW_ENTRY(2, X2, EACH2)
	ROW_ENTRY(3, X3, EACH3)
	ROW_ENTRY(4, X4, EACH4)
	ROW_ENTRY(5, X5, EACH5)
	ROW_ENTRY(6, X6, EACH6)

pivot:
	MOVQ        (R8)(CX*8), BX
	VMOVQ       BX, X10
	VMOVAPD     X14, X11
	VFMADD231SD X12, X10, X11
	VUCOMISD    X11, X9
	JLS         lift
	TESTQ       BX, BX
	JLE         lift

store:
	VDIVSD X9, X15, X8
	VMOVSD X9, (R9)(CX*8)
	VMOVSD X8, (R10)(CX*8)
	ADDQ   $64, SI
	INCL   CX
	CMPL   CX, DX
	JNE    row
	RET

lift:
	VMOVQ  X9, AX
	BTRQ   $63, AX
	VMOVQ  AX, X9
	VMULSD X13, X10, X10
	VMAXSD X14, X10, X10
	VMAXSD X9, X10, X9
	VMOVQ  X9, AX
	SHRQ   $63, BX
	SHLQ   $63, BX
	ORQ    BX, AX
	VMOVQ  AX, X9
	JMP    store

// SUMS loads two lanes, from byte off on, of the sums of the rows at AX, BX,
// R12 and R13, as a register for each lane.
#define SUMS(off, even, odd) \
	VMOVUPD     off(AX), X14;           \
	VMOVUPD     off(BX), X15;           \
	VINSERTF128 $1, off(R12), Y14, Y14; \
	VINSERTF128 $1, off(R13), Y15, Y15; \
	VUNPCKLPD   Y15, Y14, even;         \
	VUNPCKHPD   Y15, Y14, odd

#define SUMS_ADDRESS(r) SHLQ $6, r; ADDQ DX, r
#define CLEAR_SUMS(r) VMOVUPD Y13, (r); VMOVUPD Y13, 32(r)

// EARLIER subtracts from Y12 what an earlier column gives to the column whose
// row of the diagonal block starts at R15.
#define EARLIER(k, column, x, y, z) \
	VBROADCASTSD (64*k)(R15), Y14; \
	VFNMADD231PD Y14, y, Y12

// FINISH completes column k, whose sums are in y, and leaves it there unscaled.
#define FINISH(k, column, y, EACH) \
	VMOVAPD      y, Y12;                \
	EACH(EARLIER);                      \
	VMOVAPD      Y12, y;                \
	VBROADCASTSD (8*k)(R14), Y14;       \
	VMULPD       Y14, Y12, Y12;         \
	VMOVUPD      Y12, column;           \
	ADDQ         $8, R15;               \
	CMPL         CX, $(k+1);            \
	JEQ          finished

// func finishAVX2(p *panel, value, inverse []float64, rows []int32, sums []float64, firstRow int)
TEXT ·finishAVX2(SB), NOSPLIT, $16-112
	MOVQ   p+0(FP), BX
	MOVL   panel_width(BX), CX
	MOVL   panel_value(BX), AX
	MOVQ   value_base+8(FP), DI
	LEAQ   (DI)(AX*8), DI
	MOVQ   DI, block-8(SP)
	IMUL3Q $64, CX, AX
	ADDQ   AX, DI
	MOVL   panel_first(BX), AX
	MOVQ   inverse_base+32(FP), R14
	LEAQ   (R14)(AX*8), R14
	MOVL   panel_row(BX), AX
	MOVQ   rows_base+56(FP), SI
	LEAQ   (SI)(AX*4), SI
	MOVL   panel_stride(BX), R8
	LEAQ   (SI)(R8*4), AX
	MOVQ   AX, end-16(SP)
	STRIDES
	MOVQ   sums_base+80(FP), DX
	MOVQ   firstRow+104(FP), AX
	SHLQ   $6, AX
	SUBQ   AX, DX
	VXORPD X13, X13, X13
	JMP    test

chunk:
	MOVQ block-8(SP), R15
	INDICES(0, SI)
	SUMS_ADDRESS(AX)
	SUMS_ADDRESS(BX)
	SUMS_ADDRESS(R12)
	SUMS_ADDRESS(R13)
	SUMS(0, Y0, Y1)
	FINISH(0, COLUMN0, Y0, EACH0)
	FINISH(1, COLUMN1, Y1, EACH1)
	SUMS(16, Y2, Y3)
	FINISH(2, COLUMN2, Y2, EACH2)
	FINISH(3, COLUMN3, Y3, EACH3)
	SUMS(32, Y4, Y5)
	FINISH(4, COLUMN4, Y4, EACH4)
	FINISH(5, COLUMN5, Y5, EACH5)
	SUMS(48, Y6, Y7)
	FINISH(6, COLUMN6, Y6, EACH6)
	FINISH(7, COLUMN7, Y7, EACH7)

finished:
	CLEAR_SUMS(AX)
	CLEAR_SUMS(BX)
	CLEAR_SUMS(R12)
	CLEAR_SUMS(R13)
	ADDQ $16, SI
	ADDQ $32, DI

test:
	CMPQ SI, end-16(SP)
	JNE  chunk
	VZEROUPPER
	RET
