// Arrow's C data interface, whose layout is fixed by its specification, and a column in the making.
#ifndef DATDICT_ARROW_H
#define DATDICT_ARROW_H

#include "call.h"

#define ARROW_NULLABLE 2

struct ArrowSchema {
	const char *format, *name, *metadata;
	int64_t flags, n_children;
	struct ArrowSchema **children, *dictionary;
	void (*release)(struct ArrowSchema *);
	void *private_data;
};

struct ArrowArray {
	int64_t length, null_count, offset, n_buffers, n_children;
	const void **buffers;
	struct ArrowArray **children, *dictionary;
	void (*release)(struct ArrowArray *);
	void *private_data;
};

struct ArrowArrayStream {
	int (*get_schema)(struct ArrowArrayStream *, struct ArrowSchema *);
	int (*get_next)(struct ArrowArrayStream *, struct ArrowArray *);
	const char *(*get_last_error)(struct ArrowArrayStream *);
	void (*release)(struct ArrowArrayStream *);
	void *private_data;
};

#define MAX_NODES 8

// A Node is one array of a result. Its children are the nodes that follow it, and only the last
// may have children of its own.
typedef struct {
	char format[4], name[8];
	int64_t length, null_count, child_count, buffer_count;
	Output buffers[3]; // in Arrow's order, from malloc
} Node;

// A Column is the chunk at hand of a column of strings, and the result for all rows so far.
struct Column {
	struct ArrowSchema schema;
	struct ArrowArray chunk;
	int64_t done; // rows of the chunk
	Node nodes[MAX_NODES];
};

#endif
