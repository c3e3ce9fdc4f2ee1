#include "textflag.h"
#include "gather_amd64.h"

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
