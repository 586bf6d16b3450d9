#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "call.h"

// Filling fresh memory with matches costs more in page faults than finding them does, so an output
// of this size asks for huge pages.
#define HUGE_OUTPUT (4 << 20)

int output_resize(Output *output, int64_t capacity) {
	void *data = realloc(output->allocated ? output->data : NULL, capacity);
	if (data == NULL) {
		return 0;
	}
#ifdef MADV_HUGEPAGE
	if (capacity >= HUGE_OUTPUT) {
		// Advice on a part of the mapping would split it, and realloc could no longer move it whole.
		uintptr_t before = (uintptr_t)data % getpagesize();
		madvise((char *)data - before, before + capacity, MADV_HUGEPAGE);
	}
#endif
	if (!output->allocated && output->size > 0) {
		memcpy(data, output->data, output->size);
	}
	*output = (Output){data, output->size, capacity, 1};
	return 1;
}
