// The arrays of work that stages borrow, by their use. work.go has the others.
#define work_lowBytes  work_bytes
#define work_cells     work_halves
#define work_longestAt work_symbols
#define work_endCounts work_halves // how many hits end at each symbol
#define work_pendingAt work_halves // the characters whose symbols are yet to be fetched
#define work_pending   work_slots  // and their cells in the alphabet
