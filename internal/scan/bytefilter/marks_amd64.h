// Every routine takes its tables in DI, the marks in R8, how many in R9, and the text in SI
// with its length in DX. R10 counts blocks, and R11 gathers which are used.
#define ARGUMENTS(tables) \
	MOVQ tables, DI            \
	MOVQ marks_base+8(FP), R8  \
	MOVQ marks_len+16(FP), R9  \
	MOVQ text_base+32(FP), SI  \
	MOVQ text_len+40(FP), DX   \
	XORL R10, R10              \
	XORL R11, R11

// NOTE counts a block with these marks, which it overwrites. R11 fills from the top.
#define NOTE(set) NEGQ set; SBBQ set, set; SHRQ $1, set, R11; INCQ R10

#define RETURN \
	NEGL  R9              \
	SHRXQ R9, R11, R11    \
	MOVQ  R11, used+56(FP) \
	VZEROUPPER            \
	RET
