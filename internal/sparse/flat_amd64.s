// Kernels over flat lists.

#include "textflag.h"
#include "go_asm.h"
#include "kernel_amd64.h"

// func dotsAVX2(slices []slice, index []int32, value, dst, x []float64, subtract bool)
TEXT ·dotsAVX2(SB), NOSPLIT, $0-121
	MOVQ    slices_base+0(FP), R8
	MOVQ    slices_len+8(FP), R9
	MOVQ    index_base+24(FP), SI
	MOVQ    value_base+48(FP), DX
	MOVQ    dst_base+72(FP), DI
	MOVQ    x_base+96(FP), R10
	MOVBLZX subtract+120(FP), R11
	TESTQ   R9, R9
	JZ      done

slice:
	VXORPD X0, X0, X0
	MOVL   slice_steps(R8), CX
	TESTL  CX, CX
	JLE    unusual

steps:
	SHRL $1, CX
	JCC  pairs
	INDICES(0, SI)
	GATHER(R10)
	VMULPD (DX), Y14, Y0
	ADDQ   $16, SI
	ADDQ   $32, DX
	TESTL  CX, CX
	JZ     summed

pairs:
	VXORPD X1, X1, X1

pair:
	INDICES(0, SI)
	GATHER(R10)
	VFMADD231PD (DX), Y14, Y0
	INDICES(16, SI)
	GATHER(R10)
	VFMADD231PD 32(DX), Y14, Y1
	ADDQ        $32, SI
	ADDQ        $64, DX
	DECL        CX
	JNZ         pair
	VADDPD      Y1, Y0, Y0

summed:
	CMPL slice_steps(R8), $0
	JLT  single

results:
	INDICES(slice_out, R8)
	VMOVAPD Y0, Y14
	TESTL   R11, R11
	JZ      store
	GATHER(DI)
	VSUBPD  Y0, Y14, Y14

store:
	SCATTER(DI)

next:
	ADDQ $slice__size, R8
	DECQ R9
	JNZ  slice

done:
	VZEROUPPER
	RET

unusual:
	JEQ  results
	NEGL CX
	JMP  steps

single:
	TOTAL(Y0, X0)
	MOVL   slice_out(R8), AX
	TESTL  R11, R11
	JZ     storeSingle
	VMOVSD (DI)(AX*8), X1
	VSUBSD X0, X1, X0

storeSingle:
	VMOVSD X0, (DI)(AX*8)
	JMP    next

// GATHER_LOOP fills CX entries of DI from DX by the indices at SI, and passes
// them through one of two instructions on the way.
#define GATHER_LOOP(VECTOR, SCALAR) \
	XORL R9, R9;             \
	JMP  test;               \
four:                        \
	INDICES(0, SI);          \
	GATHER(DX);              \
	VECTOR;                  \
	VMOVUPD Y14, (DI)(R9*8); \
	ADDQ $16, SI;            \
	ADDQ $4, R9;             \
test:                        \
	SUBQ $4, CX;             \
	JGE  four;               \
	ADDQ $4, CX;             \
	JZ   done;               \
one:                         \
	MOVL (SI), AX;           \
	VMOVSD (DX)(AX*8), X14;  \
	SCALAR;                  \
	VMOVSD X14, (DI)(R9*8);  \
	ADDQ $4, SI;             \
	INCQ R9;                 \
	DECQ CX;                 \
	JNZ  one;                \
done:                        \
	VZEROUPPER

#define TIMES_FOUR VMULPD (R8)(R9*8), Y14, Y14
#define TIMES_ONE VMULSD (R8)(R9*8), X14, X14

// func gatherAVX2(dst, src []float64, index []int32)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), DX
	MOVQ index_base+48(FP), SI
	MOVQ index_len+56(FP), CX
	GATHER_LOOP(NOP, NOP)
	RET

// func gatherTimesAVX2(dst, src []float64, index []int32, factor []float64)
TEXT ·gatherTimesAVX2(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), DX
	MOVQ index_base+48(FP), SI
	MOVQ index_len+56(FP), CX
	MOVQ factor_base+72(FP), R8
	GATHER_LOOP(TIMES_FOUR, TIMES_ONE)
	RET

// func timesAVX2(x, factor []float64)
TEXT ·timesAVX2(SB), NOSPLIT, $0-48
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	MOVQ factor_base+24(FP), R8
	XORL R9, R9
	JMP  test

four:
	VMOVUPD (DI)(R9*8), Y14
	TIMES_FOUR
	VMOVUPD Y14, (DI)(R9*8)
	ADDQ    $4, R9

test:
	SUBQ $4, CX
	JGE  four
	ADDQ $4, CX
	JZ   done

one:
	VMOVSD (DI)(R9*8), X14
	TIMES_ONE
	VMOVSD X14, (DI)(R9*8)
	INCQ   R9
	DECQ   CX
	JNZ    one

done:
	VZEROUPPER
	RET

// func eliminateAVX2(products []thinProduct, value, unit []float64)
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-72
	MOVQ  products_base+0(FP), SI
	MOVQ  products_len+8(FP), CX
	MOVQ  value_base+24(FP), DI
	MOVQ  unit_base+48(FP), DX
	TESTQ CX, CX
	JZ    done

product:
	MOVL         thinProduct_target(SI), AX
	MOVL         thinProduct_left(SI), BX
	MOVL         thinProduct_right(SI), R8
	VMOVSD       (DI)(AX*8), X0
	VMOVSD       (DI)(BX*8), X1
	VFNMADD231SD (DX)(R8*8), X1, X0
	VMOVSD       X0, (DI)(AX*8)
	ADDQ         $thinProduct__size, SI
	DECQ         CX
	JNZ          product

done:
	RET
