// A result as Arrow's C structures. They are released on any thread, and perhaps in a forked child,
// so releasing touches neither Python nor the engine.
#include "native.h"

void result_leave(Result *result) {
	if (--result->users > 0) {
		return;
	}
	for (Node *node = result->column.nodes; node < result->column.nodes + MAX_NODES; node++) {
		for (size_t i = 0; i < sizeof node->buffers / sizeof *node->buffers; i++) {
			output_free(&node->buffers[i]);
		}
	}
	free(result);
}

// Each structure has a block of its own, since a consumer may move a child out and release its parent.
typedef struct {
	Node node;
	struct ArrowSchema *pointers[MAX_NODES], children[MAX_NODES];
} SchemaBlock;

typedef struct {
	Result *result;
	const void *buffers[3];
	struct ArrowArray *pointers[MAX_NODES], children[MAX_NODES];
} ArrayBlock;

typedef struct {
	Result *result;
	int sent;
} StreamBlock;

static void release_schema(struct ArrowSchema *schema) {
	for (int64_t i = 0; i < schema->n_children; i++) {
		RELEASE(*schema->children[i]);
	}
	free(schema->private_data);
	schema->release = NULL;
}

static void release_array(struct ArrowArray *array) {
	for (int64_t i = 0; i < array->n_children; i++) {
		RELEASE(*array->children[i]);
	}
	result_leave(((ArrayBlock *)array->private_data)->result);
	free(array->private_data);
	array->release = NULL;
}

// The functions named fill return an errno, and after one leave nothing to release.

static int fill_schema(struct ArrowSchema *schema, const Node *node) {
	SchemaBlock *block = calloc(1, sizeof *block);
	if (block == NULL) {
		return ENOMEM;
	}
	block->node = *node;
	*schema = (struct ArrowSchema){block->node.format, block->node.name, .flags = ARROW_NULLABLE, .children = block->pointers,
		.release = release_schema, .private_data = block};
	for (int64_t i = 0; i < node->child_count; schema->n_children = ++i) {
		if (fill_schema(block->pointers[i] = &block->children[i], node + 1 + i) != 0) {
			release_schema(schema);
			return ENOMEM;
		}
	}
	return 0;
}

static int fill_array(struct ArrowArray *array, Result *result, const Node *node) {
	static const int64_t nothing;
	ArrayBlock *block = calloc(1, sizeof *block);
	if (block == NULL) {
		return ENOMEM;
	}
	block->result = result;
	result->users++;
	for (int64_t i = node->null_count == 0; i < node->buffer_count; i++) {
		block->buffers[i] = node->buffers[i].data ? node->buffers[i].data : &nothing;
	}
	*array = (struct ArrowArray){node->length, node->null_count, .n_buffers = node->buffer_count, .buffers = block->buffers,
		.children = block->pointers, .release = release_array, .private_data = block};
	for (int64_t i = 0; i < node->child_count; array->n_children = ++i) {
		if (fill_array(block->pointers[i] = &block->children[i], result, node + 1 + i) != 0) {
			release_array(array);
			return ENOMEM;
		}
	}
	return 0;
}

static int stream_schema(struct ArrowArrayStream *stream, struct ArrowSchema *schema) {
	return fill_schema(schema, ((StreamBlock *)stream->private_data)->result->column.nodes);
}

static int stream_next(struct ArrowArrayStream *stream, struct ArrowArray *array) {
	StreamBlock *block = stream->private_data;
	*array = (struct ArrowArray){0};
	return block->sent++ ? 0 : fill_array(array, block->result, block->result->column.nodes);
}

static const char *stream_error(struct ArrowArrayStream *stream) {
	return "out of memory";
}

static void release_stream(struct ArrowArrayStream *stream) {
	result_leave(((StreamBlock *)stream->private_data)->result);
	free(stream->private_data);
	stream->release = NULL;
}

static int fill_stream(struct ArrowArrayStream *stream, Result *result) {
	StreamBlock *block = calloc(1, sizeof *block);
	if (block == NULL) {
		return ENOMEM;
	}
	block->result = result;
	result->users++;
	*stream = (struct ArrowArrayStream){stream_schema, stream_next, stream_error, release_stream, block};
	return 0;
}

// EXPORT defines export_KIND, whose capsule releases what no consumer has taken.
#define EXPORT(kind, Type, name, fill)                                                        \
	static void destroy_##kind(PyObject *capsule) {                                           \
		struct Type *arrow = PyCapsule_GetPointer(capsule, name);                             \
		RELEASE(*arrow);                                                                      \
		free(arrow);                                                                          \
	}                                                                                         \
	PyObject *export_##kind(Result *result) {                                                 \
		struct Type *arrow = calloc(1, sizeof *arrow);                                        \
		PyObject *capsule = arrow ? PyCapsule_New(arrow, name, destroy_##kind) : NULL;        \
		if (capsule != NULL && (fill) == 0) {                                                 \
			return capsule;                                                                   \
		}                                                                                     \
		capsule ? Py_DecRef(capsule) : free(arrow);                                           \
		return PyErr_NoMemory();                                                              \
	}

EXPORT(schema, ArrowSchema, "arrow_schema", fill_schema(arrow, result->column.nodes))
EXPORT(array, ArrowArray, "arrow_array", fill_array(arrow, result, result->column.nodes))
EXPORT(stream, ArrowArrayStream, "arrow_array_stream", fill_stream(arrow, result))
