// The elimination of the thin columns.

#include "textflag.h"
#include "go_asm.h"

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
