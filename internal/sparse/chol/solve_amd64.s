// Kernels that solve with the panels, four rows at a time.

#include "textflag.h"
#include "go_asm.h"
#include "kernel_amd64.h"

// PANEL sets up a solve with the panel at R14: DI at its body, SI at its rows,
// CX its stride, and R12 its width.
#define PANEL \
	MOVL panel_width(R14), R12;  \
	MOVL panel_value(R14), AX;   \
	LEAQ (AX)(R12*8), AX;        \
	MOVQ value_base+24(FP), DI;  \
	LEAQ (DI)(AX*8), DI;         \
	MOVL panel_row(R14), AX;     \
	MOVQ rows_base+48(FP), SI;   \
	LEAQ (SI)(AX*4), SI;         \
	MOVL panel_stride(R14), CX;  \
	MOVQ CX, R8;                 \
	STRIDES

// OWN points R13 at the diagonal block, and BX at the panel's own part of x.
#define OWN \
	MOVL panel_value(R14), AX;   \
	MOVQ value_base+24(FP), R13; \
	LEAQ (R13)(AX*8), R13;       \
	MOVL panel_first(R14), AX;   \
	LEAQ (DX)(AX*8), BX

#define FORWARD_TERM(k, column, x, y, z) VFNMADD231SD (64*k)(R13), x, X8

// FORWARD_OWN solves for entry k of the panel's own part, and goes on to the
// body if that was the last.
#define FORWARD_OWN(k, y, EACH, body) \
	VMOVSD       (8*k)(BX), X8; \
	EACH(FORWARD_TERM);         \
	VMOVSD       X8, (8*k)(BX); \
	VBROADCASTSD X8, y;         \
	ADDQ         $8, R13;       \
	CMPL         R12, $(k+1);   \
	JEQ          body

#define FORWARD_COLUMN(k, column, x, y, z) VFMADD231PD column, y, Y8

#define FORWARD_BODY(EACH, loop) \
loop:                       \
	SUBL   $4, CX;          \
	JLT    next;            \
	VXORPD X8, X8, X8;      \
	EACH(FORWARD_COLUMN);   \
	INDICES(0, SI);         \
	GATHER(DX);             \
	VSUBPD Y8, Y14, Y14;    \
	SCATTER(DX);            \
	ADDQ   $16, SI;         \
	ADDQ   $32, DI;         \
	JMP    loop

// func forwardAVX2(panels []panel, value []float64, rows []int32, x []float64)
TEXT ·forwardAVX2(SB), NOSPLIT, $0-96
	MOVQ panels_base+0(FP), R14
	MOVQ panels_len+8(FP), R15
	MOVQ x_base+72(FP), DX
	JMP  test

next:
	ADDQ $panel__size, R14

test:
	DECQ R15
	JLT  done
	PANEL
	OWN
	FORWARD_OWN(0, Y0, EACH0, width1)
	FORWARD_OWN(1, Y1, EACH1, width2)
	FORWARD_OWN(2, Y2, EACH2, width3)
	FORWARD_OWN(3, Y3, EACH3, width4)
	FORWARD_OWN(4, Y4, EACH4, width5)
	FORWARD_OWN(5, Y5, EACH5, width6)
	FORWARD_OWN(6, Y6, EACH6, width7)
	FORWARD_OWN(7, Y7, EACH7, width8)
	FORWARD_BODY(EACH8, width8)
	FORWARD_BODY(EACH7, width7)
	FORWARD_BODY(EACH6, width6)
	FORWARD_BODY(EACH5, width5)
	FORWARD_BODY(EACH4, width4)
	FORWARD_BODY(EACH3, width3)
	FORWARD_BODY(EACH2, width2)
	FORWARD_BODY(EACH1, width1)

done:
	VZEROUPPER
	RET

#define BACKWARD_CLEAR(k, column, x, y, z) VXORPD x, x, x
#define BACKWARD_COLUMN(k, column, x, y, z) VFNMADD231PD column, Y14, y
#define BACKWARD_TOTAL(k, column, x, y, z) TOTAL(y, x); VADDSD (8*k)(BX), x, x

// BACKWARD_BODY goes from the last row up, since the first rows are the ones
// that the panel before has only just solved for.
#define BACKWARD_BODY(EACH, width, loop, summed, own) \
width:                        \
	EACH(BACKWARD_CLEAR);     \
loop:                         \
	SUBL $4, CX;              \
	JLT  summed;              \
	SUBQ $16, SI;             \
	SUBQ $32, DI;             \
	INDICES(0, SI);           \
	GATHER(DX);               \
	EACH(BACKWARD_COLUMN);    \
	JMP  loop;                \
summed:                       \
	OWN;                      \
	EACH(BACKWARD_TOTAL);     \
	JMP  own

#define BACKWARD_TERM(k, column, x, y, z) VFNMADD231SD (64*k)(AX), X8, x

// BACKWARD_OWN stores entry k of the panel's own part, and takes it out of the earlier ones.
#define BACKWARD_OWN(k, x, EACH, own) \
own:                        \
	VMOVSD  x, (8*k)(BX);   \
	VMOVAPD x, X8;          \
	LEAQ    (8*k)(R13), AX; \
	EACH(BACKWARD_TERM)

// func backwardAVX2(panels []panel, value []float64, rows []int32, x []float64)
TEXT ·backwardAVX2(SB), NOSPLIT, $0-96
	MOVQ   panels_base+0(FP), R15
	MOVQ   panels_len+8(FP), R14
	IMUL3Q $panel__size, R14, R14
	ADDQ   R15, R14
	MOVQ   x_base+72(FP), DX

next:
	CMPQ R14, R15
	JEQ  done
	SUBQ $panel__size, R14
	PANEL
	LEAQ (SI)(CX*4), SI
	ADDQ R8, DI
	BY_WIDTH(R12)
	BACKWARD_BODY(EACH1, width1, rows1, summed1, own1)
	BACKWARD_BODY(EACH2, width2, rows2, summed2, own2)
	BACKWARD_BODY(EACH3, width3, rows3, summed3, own3)
	BACKWARD_BODY(EACH4, width4, rows4, summed4, own4)
	BACKWARD_BODY(EACH5, width5, rows5, summed5, own5)
	BACKWARD_BODY(EACH6, width6, rows6, summed6, own6)
	BACKWARD_BODY(EACH7, width7, rows7, summed7, own7)
	BACKWARD_BODY(EACH8, width8, rows8, summed8, own8)
	BACKWARD_OWN(7, X7, EACH7, own8)
	BACKWARD_OWN(6, X6, EACH6, own7)
	BACKWARD_OWN(5, X5, EACH5, own6)
	BACKWARD_OWN(4, X4, EACH4, own5)
	BACKWARD_OWN(3, X3, EACH3, own4)
	BACKWARD_OWN(2, X2, EACH2, own3)
	BACKWARD_OWN(1, X1, EACH1, own2)
	BACKWARD_OWN(0, X0, EACH0, own1)
	JMP next

done:
	VZEROUPPER
	RET
