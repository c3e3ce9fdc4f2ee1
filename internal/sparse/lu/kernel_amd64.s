// Kernels of the solves with an LU. kernel.go specifies them.

#include "textflag.h"
#include "go_asm.h"

// func compressAVX2(index []int32, x []float64, drop float64) int
TEXT ·compressAVX2(SB), NOSPLIT, $0-64
	MOVQ         index_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	VBROADCASTSD drop+48(FP), Y0
	LEAQ         ·setBits(SB), R8
	VPCMPEQD     Y1, Y1, Y1
	VPSRLD       $31, X1, X2
	VPSLLD       $2, X2, X2          // four in each lane
	VPSRLQ       $1, Y1, Y1          // all but the sign
	VPXOR        X3, X3, X3          // the place, in each lane
	XORL         AX, AX              // the place
	XORL         BX, BX              // the count
	MOVQ         CX, DX
	ANDQ         $-4, DX
	JZ           rest

four:
	VMOVUPD   (SI)(AX*8), Y4
	VANDPD    Y1, Y4, Y5
	VPCMPGTQ  Y0, Y5, Y5
	VANDPD    Y5, Y4, Y4
	VMOVUPD   Y4, (SI)(AX*8)
	VMOVMSKPD Y5, R9
	POPCNTL   R9, R10
	SHLL      $4, R9
	VPADDD    (R8)(R9*1), X3, X6
	VMOVDQU   X6, (DI)(BX*4)
	ADDQ      R10, BX
	VPADDD    X2, X3, X3
	ADDQ      $4, AX
	CMPQ      AX, DX
	JLT       four

rest:
	CMPQ     AX, CX
	JGE      done
	VMOVSD   (SI)(AX*8), X4
	VANDPD   X1, X4, X5
	VPCMPGTQ X0, X5, X5
	VANDPD   X5, X4, X4
	VMOVSD   X4, (SI)(AX*8)
	MOVL     AX, (DI)(BX*4)
	VMOVQ    X5, R9
	SUBQ     R9, BX
	INCQ     AX
	JMP      rest

done:
	MOVQ BX, ret+56(FP)
	VZEROUPPER
	RET

// func sweepFMA(x []float64, links []luLink, backward bool)
TEXT ·sweepFMA(SB), NOSPLIT, $0-49
	MOVQ  x_base+0(FP), DI
	MOVQ  links_base+24(FP), SI
	MOVQ  links_len+32(FP), CX
	TESTQ CX, CX
	JZ    done
	MOVQ  $luLink__size, DX
	CMPB  backward+48(FP), $0
	JEQ   link
	LEAQ  -1(CX), AX
	IMULQ DX, AX
	ADDQ  AX, SI
	NEGQ  DX

link:
	MOVL         luLink_from(SI), AX
	MOVL         luLink_to(SI), BX
	VMOVSD       (DI)(AX*8), X0
	VMOVSD       (DI)(BX*8), X1
	VFNMADD231SD luLink_value(SI), X0, X1
	VMOVSD       X1, (DI)(BX*8)
	ADDQ         DX, SI
	DECQ         CX
	JNZ          link

done:
	RET

// MATRIX loads the arrays of the matrix at AX, and clears the count of entries in R12.
#define MATRIX \
	MOVQ matrix_Start(AX), R8;  \
	MOVQ matrix_Index(AX), R9;  \
	MOVQ matrix_Value(AX), R10; \
	XORL R12, R12

// NEXT_COLUMN takes a column from the list at SI into R13, and its range into AX and BX.
#define NEXT_COLUMN \
	MOVL (SI), R13;          \
	ADDQ $4, SI;             \
	MOVL (R8)(R13*4), AX;    \
	MOVL 4(R8)(R13*4), BX;   \
	ADDQ BX, R12;            \
	SUBQ AX, R12

// func addColumnsFMA(y []float64, a *matrix, columns []int32, x []float64) int
TEXT ·addColumnsFMA(SB), NOSPLIT, $0-88
	MOVQ y_base+0(FP), DI
	MOVQ a+24(FP), AX
	MOVQ columns_base+32(FP), SI
	MOVQ columns_len+40(FP), CX
	MOVQ x_base+56(FP), R11
	MATRIX

column:
	DECQ   CX
	JLT    done
	NEXT_COLUMN
	VMOVSD (R11)(R13*8), X0
	CMPQ   AX, BX
	JGE    column

entry:
	MOVL        (R9)(AX*4), DX
	VMOVSD      (DI)(DX*8), X1
	VFMADD231SD (R10)(AX*8), X0, X1
	VMOVSD      X1, (DI)(DX*8)
	INCQ        AX
	CMPQ        AX, BX
	JLT         entry
	JMP         column

done:
	MOVQ R12, ret+80(FP)
	RET

// func dotColumnsFMA(dots []float64, a *matrix, columns []int32, y []float64) int
TEXT ·dotColumnsFMA(SB), NOSPLIT, $0-88
	MOVQ dots_base+0(FP), DI
	MOVQ a+24(FP), AX
	MOVQ columns_base+32(FP), SI
	MOVQ columns_len+40(FP), CX
	MOVQ y_base+56(FP), R11
	MATRIX

column:
	DECQ   CX
	JLT    done
	NEXT_COLUMN
	VXORPD X0, X0, X0
	CMPQ   AX, BX
	JGE    store

entry:
	MOVL        (R9)(AX*4), DX
	VMOVSD      (R11)(DX*8), X1
	VFMADD231SD (R10)(AX*8), X1, X0
	INCQ        AX
	CMPQ        AX, BX
	JLT         entry

store:
	VMOVSD X0, (DI)
	ADDQ   $8, DI
	JMP    column

done:
	MOVQ R12, ret+80(FP)
	RET
