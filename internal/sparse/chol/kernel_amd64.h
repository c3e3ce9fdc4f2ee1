// Macros that the kernels share. Each kernel is specified by its Go twin in kernel.go.

#include "../../vec/gather_amd64.h"

// STRIDES turns the column stride in R8 into bytes, and sets the multiples that
// COLUMN0 to COLUMN7 need to address a row of a panel from DI.
#define STRIDES \
	SHLQ $3, R8;          \
	LEAQ (R8)(R8*2), R9;  \
	LEAQ (R8)(R8*4), R10; \
	LEAQ (R9)(R8*4), R11

#define COLUMN0 (DI)
#define COLUMN1 (DI)(R8*1)
#define COLUMN2 (DI)(R8*2)
#define COLUMN3 (DI)(R9*1)
#define COLUMN4 (DI)(R8*4)
#define COLUMN5 (DI)(R10*1)
#define COLUMN6 (DI)(R9*2)
#define COLUMN7 (DI)(R11*1)

// EACHn applies a macro to the first n columns of a panel: the number and
// address of the column, and the three names of the register that goes with it.
#define EACH0(M)
#define EACH1(M) M(0, COLUMN0, X0, Y0, Z0)
#define EACH2(M) EACH1(M); M(1, COLUMN1, X1, Y1, Z1)
#define EACH3(M) EACH2(M); M(2, COLUMN2, X2, Y2, Z2)
#define EACH4(M) EACH3(M); M(3, COLUMN3, X3, Y3, Z3)
#define EACH5(M) EACH4(M); M(4, COLUMN4, X4, Y4, Z4)
#define EACH6(M) EACH5(M); M(5, COLUMN5, X5, Y5, Z5)
#define EACH7(M) EACH6(M); M(6, COLUMN6, X6, Y6, Z6)
#define EACH8(M) EACH7(M); M(7, COLUMN7, X7, Y7, Z7)

// BY_WIDTH jumps to the label width1 to width8 that the register names.
#define BY_WIDTH(r) \
	CMPL r, $8;  \
	JEQ  width8; \
	CMPL r, $2;  \
	JLT  width1; \
	JEQ  width2; \
	CMPL r, $4;  \
	JLT  width3; \
	JEQ  width4; \
	CMPL r, $6;  \
	JLT  width5; \
	JEQ  width6; \
	JMP  width7
