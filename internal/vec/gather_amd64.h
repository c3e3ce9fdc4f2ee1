// Macros for indexed loads and stores, which sparse and sparse/chol include too. The build
// cache does not track a header of another package, so after a change here build with -a.

// INDICES loads the four indices at off(list) into AX, BX, R12 and R13.
#define INDICES(off, list) \
	MOVQ (off+0)(list), BX;  \
	MOVQ (off+8)(list), R13; \
	MOVL BX, AX;             \
	MOVL R13, R12;           \
	SHRQ $32, BX;            \
	SHRQ $32, R13

// GATHER loads those entries of base into Y14. Single loads are faster than
// VGATHERDPD on most processors.
#define GATHER(base) \
	VMOVSD      (base)(AX*8), X14;       \
	VMOVSD      (base)(R12*8), X15;      \
	VMOVHPD     (base)(BX*8), X14, X14;  \
	VMOVHPD     (base)(R13*8), X15, X15; \
	VINSERTF128 $1, X15, Y14, Y14

// SCATTER is the reverse of GATHER.
#define SCATTER(base) \
	VEXTRACTF128 $1, Y14, X15;       \
	VMOVSD       X14, (base)(AX*8);  \
	VMOVHPD      X14, (base)(BX*8);  \
	VMOVSD       X15, (base)(R12*8); \
	VMOVHPD      X15, (base)(R13*8)

// TOTAL leaves the sum of the lanes of y in the low lane of its half x.
#define TOTAL(y, x) \
	VEXTRACTF128 $1, y, X15; \
	VADDPD       X15, x, x;  \
	VUNPCKHPD    x, x, X15;  \
	VADDSD       X15, x, x
