// LOAD_UNITS is loadUnits for the CX walks of the work at DI, given the array. It
// overwrites AX, BX, SI, R8 and R10. Plain loads keep more cache misses in flight
// than gathers, and no processor runs them from slow microcode.
#define LOAD_UNITS(array) \
	MOVQ const_arrayCells(array), R10  \
	MOVQ const_arrayCells+8(array), BX \
	XORL SI, SI                 \
	XORL R8, R8                 \
load:                               \
	LOAD_UNIT(0)                \
	LOAD_UNIT(1)                \
	LOAD_UNIT(2)                \
	LOAD_UNIT(3)                \
	ADDQ $4, SI                 \
	CMPQ SI, CX                 \
	JL   load

// A slot out of range becomes slot 0, which is empty.
#define LOAD_UNIT(i) \
	MOVL    (work_slots+4*i)(DI)(SI*4), AX \
	CMPL    AX, BX                         \
	CMOVLCC R8, AX                         \
	MOVQ    (R10)(AX*8), AX                \
	MOVQ    AX, (work_units+8*i)(DI)(SI*8)
