// The update of a panel, where a factorisation spends most of its time.
//
// The rows of the source that lie inside the target, times their weights, stay
// in registers with one lane for each column of the target. Every row of the
// source then costs one broadcast and one multiply-add for each of its columns.

#include "textflag.h"
#include "go_asm.h"
#include "kernel_amd64.h"

// SOURCE points DI at the values of the update at R14, SI at its rows and BX at
// its weights, and loads its height into CX.
#define SOURCE \
	MOVL update_value(R14), AX;   \
	MOVQ value_base+24(FP), DI;   \
	LEAQ (DI)(AX*8), DI;          \
	MOVL update_row(R14), AX;     \
	MOVQ rows_base+72(FP), SI;    \
	LEAQ (SI)(AX*4), SI;          \
	MOVL update_weight(R14), AX;  \
	MOVQ weight_base+48(FP), BX;  \
	LEAQ (BX)(AX*8), BX;          \
	MOVL update_height(R14), CX

// NEXT_ROW ends the loop over the rows of a source.
#define NEXT_ROW(loop) \
	ADDQ $8, DI; \
	ADDQ $4, SI; \
	DECL CX;     \
	JNZ  loop;   \
	JMP  next

#define HITS512(k, column, x, y, z) \
	VEXPANDPD.Z column, K1, z; \
	VMULPD.BCST (8*k)(BX), z, z

#define SUB512(k, column, x, y, z) VFNMADD231PD.BCST column, z, Z8

#define ROWS512(EACH, loop) \
	EACH(HITS512);            \
	PCALIGN $32;              \
loop:                         \
	MOVL    (SI), AX;         \
	SHLQ    $6, AX;           \
	VMOVUPD (DX)(AX*1), Z8;   \
	EACH(SUB512);             \
	VMOVUPD Z8, (DX)(AX*1);   \
	NEXT_ROW(loop)

// func updateAVX512(updates []update, value, weight []float64, rows []int32, sums []float64, firstRow int)
TEXT ·updateAVX512(SB), NOSPLIT, $0-128
	MOVQ updates_base+0(FP), R14
	MOVQ updates_len+8(FP), R13
	MOVQ sums_base+96(FP), DX
	MOVQ firstRow+120(FP), AX
	SHLQ $6, AX
	SUBQ AX, DX
	JMP  test

next:
	ADDQ $update__size, R14

test:
	DECQ    R13
	JLT     done
	SOURCE
	MOVBLZX update_hits(R14), AX
	KMOVW   AX, K1
	MOVBLZX update_width(R14), R12
	CMPL    R12, $1
	JNE     wide

width1:
	ROWS512(EACH1, rows1)

wide:
	MOVL update_stride(R14), R8
	STRIDES
	BY_WIDTH(R12)

width2:
	ROWS512(EACH2, rows2)

width3:
	ROWS512(EACH3, rows3)

width4:
	ROWS512(EACH4, rows4)

width5:
	ROWS512(EACH5, rows5)

width6:
	ROWS512(EACH6, rows6)

width7:
	ROWS512(EACH7, rows7)

width8:
	ROWS512(EACH8, rows8)

done:
	VZEROUPPER
	RET

// AVX2 has registers for four columns of the source at a time, so a wider
// source takes two passes. Y12 to Y15 expand the two halves of the hits, and
// the second half starts at R10.
#define HITS256(k, low, high) \
	VBROADCASTSD (8*k)(BX), Y8;          \
	VPERMPS      (R11), Y12, low;        \
	VPERMPS      (R11)(R10*8), Y14, high; \
	VANDPD       Y13, low, low;          \
	VANDPD       Y15, high, high;        \
	VMULPD       Y8, low, low;           \
	VMULPD       Y8, high, high;         \
	ADDQ         R8, R11

#define SUB256(column, low, high) \
	VBROADCASTSD column, Y10;  \
	VFNMADD231PD  Y10, low, Y8; \
	VFNMADD231PD  Y10, high, Y9

#define HITS256x1 HITS256(0, Y0, Y1)
#define HITS256x2 HITS256x1; HITS256(1, Y2, Y3)
#define HITS256x3 HITS256x2; HITS256(2, Y4, Y5)
#define HITS256x4 HITS256x3; HITS256(3, Y6, Y7)
#define SUB256x1 SUB256(COLUMN0, Y0, Y1)
#define SUB256x2 SUB256x1; SUB256(COLUMN1, Y2, Y3)
#define SUB256x3 SUB256x2; SUB256(COLUMN2, Y4, Y5)
#define SUB256x4 SUB256x3; SUB256(COLUMN3, Y6, Y7)

#define ROWS256(HITS, SUB, loop) \
	HITS;                     \
	PCALIGN $32;              \
loop:                         \
	MOVL    (SI), AX;         \
	SHLQ    $6, AX;           \
	VMOVUPD (DX)(AX*1), Y8;   \
	VMOVUPD 32(DX)(AX*1), Y9; \
	SUB;                      \
	VMOVUPD Y8, (DX)(AX*1);   \
	VMOVUPD Y9, 32(DX)(AX*1); \
	NEXT_ROW(loop)

// func updateAVX2(updates []update, value, weight []float64, rows []int32, sums []float64, firstRow int)
TEXT ·updateAVX2(SB), NOSPLIT, $0-128
	MOVQ updates_base+0(FP), R14
	MOVQ updates_len+8(FP), R13
	MOVQ sums_base+96(FP), DX
	MOVQ firstRow+120(FP), AX
	SHLQ $6, AX
	SUBQ AX, DX
	JMP  test

next:
	SUBL $4, R12
	JLE  finished
	SOURCE
	LEAQ (DI)(R8*4), DI
	ADDQ $32, BX
	JMP  pass

finished:
	ADDQ $update__size, R14

test:
	DECQ    R13
	JLT     done
	LEAQ    ·expansions(SB), SI
	MOVBLZX update_hits(R14), AX
	MOVL    AX, BX
	ANDL    $15, AX
	POPCNTL AX, R10
	SHRL    $4, BX
	IMULL   $expansion__size, AX
	IMULL   $expansion__size, BX
	VMOVDQU expansion_from(SI)(AX*1), Y12
	VMOVDQU expansion_keep(SI)(AX*1), Y13
	VMOVDQU expansion_from(SI)(BX*1), Y14
	VMOVDQU expansion_keep(SI)(BX*1), Y15
	MOVBLZX update_width(R14), R12
	MOVL    update_stride(R14), R8
	SHLQ    $3, R8
	LEAQ    (R8)(R8*2), R9
	SOURCE

pass:
	MOVQ DI, R11
	CMPL R12, $1
	JNE  wide
	ROWS256(HITS256x1, SUB256x1, rows1)

wide:
	CMPL R12, $3
	JLT  width2
	JEQ  width3
	ROWS256(HITS256x4, SUB256x4, rows4)

width2:
	ROWS256(HITS256x2, SUB256x2, rows2)

width3:
	ROWS256(HITS256x3, SUB256x3, rows3)

done:
	VZEROUPPER
	RET
