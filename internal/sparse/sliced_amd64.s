#include "textflag.h"
#include "go_asm.h"
#include "../vec/gather_amd64.h"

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
