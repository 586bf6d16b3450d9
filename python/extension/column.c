// A column on its way through the engine, from the Arrow PyCapsule interface and back to it.
#include "native.h"

typedef struct {
	PyObject_HEAD
	Result *result;
	struct ArrowArrayStream stream; // released if the input is one array, or has ended
	struct ArrowArray only;         // that array, until its turn
	int finished;
} Column;

static PyTypeObject *column_type;

struct Column *column_of(PyObject *object) {
	return &((Column *)object)->result->column;
}

// TAKE moves what a capsule holds, as the interface asks of a consumer, and tells whether that worked.
#define TAKE(into, capsule, name) take(&(into), sizeof(into), offsetof(__typeof__(into), release), capsule, name)

static int take(void *into, size_t size, size_t release, PyObject *capsule, const char *name) {
	char *from = PyCapsule_GetPointer(capsule, name);
	if (from != NULL && *(void **)(from + release) == NULL) {
		PyErr_SetString(PyExc_ValueError, "the column has been read already");
	} else if (from != NULL) {
		memcpy(into, from, size);
		*(void **)(from + release) = NULL;
		return 1;
	}
	return 0;
}

static PyObject *raise_stream_error(Column *self, int code) {
	const char *message = self->stream.get_last_error(&self->stream);
	return PyErr_Format(code == ENOMEM ? PyExc_MemoryError : PyExc_OSError, "the column cannot be read: %s", message ? message : strerror(code));
}

static void drop_input(Column *self) {
	RELEASE(self->result->column.chunk);
	RELEASE(self->result->column.schema);
	RELEASE(self->only);
	RELEASE(self->stream);
}

static PyObject *column_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
	PyObject *first, *second = NULL;
	Column *self = PyArg_ParseTuple(args, "O|O", &first, &second) ? (Column *)PyType_GenericAlloc(type, 0) : NULL;
	if (self == NULL) {
		return NULL;
	}
	if ((self->result = calloc(1, sizeof(Result))) == NULL) {
		Py_DECREF(self);
		return PyErr_NoMemory();
	}
	self->result->users = 1;
	if (second != NULL) {
		if (TAKE(self->result->column.schema, first, "arrow_schema") && TAKE(self->only, second, "arrow_array")) {
			return (PyObject *)self;
		}
	} else if (TAKE(self->stream, first, "arrow_array_stream")) {
		int code = self->stream.get_schema(&self->stream, &self->result->column.schema);
		if (code == 0) {
			return (PyObject *)self;
		}
		raise_stream_error(self, code);
	}
	Py_DECREF(self);
	return NULL;
}

static void column_dealloc(Column *self) {
	PyTypeObject *type = Py_TYPE((PyObject *)self);
	if (self->result != NULL) {
		PyObject *kind, *error, *traceback; // releasing may run Python code
		PyErr_Fetch(&kind, &error, &traceback);
		drop_input(self);
		PyErr_Restore(kind, error, traceback);
		result_leave(self->result);
	}
	PyObject_Free(self);
	Py_DECREF(type);
}

// fit gives back the room that the result has not filled.
static void fit(struct Column *column) {
	for (Node *node = column->nodes; node < column->nodes + MAX_NODES; node++) {
		for (Output *b = node->buffers; b < node->buffers + node->buffer_count; b++) {
			void *fitted = b->size > 0 ? realloc(b->data, b->size) : NULL;
			b->data = fitted ? fitted : b->data;
		}
	}
}

static PyObject *column_advance(Column *self, PyObject *unused) {
	struct Column *c = &self->result->column;
	if (self->finished || c->done < c->chunk.length) {
		return PyBool_FromLong(!self->finished);
	}
	RELEASE(c->chunk);
	c->done = 0;
	c->chunk = self->only;
	self->only = (struct ArrowArray){0};
	if (self->stream.release != NULL) {
		int code;
		Py_BEGIN_ALLOW_THREADS
		code = self->stream.get_next(&self->stream, &c->chunk);
		Py_END_ALLOW_THREADS
		if (code != 0) {
			c->chunk = self->only;
			return raise_stream_error(self, code);
		}
	}
	if ((self->finished = c->chunk.release == NULL)) {
		drop_input(self);
		fit(c);
	}
	return PyBool_FromLong(!self->finished);
}

static Result *finished(Column *self) {
	if (!self->finished || self->result->column.nodes[0].buffer_count == 0) {
		PyErr_SetString(PyExc_ValueError, "the column has no result");
		return NULL;
	}
	return self->result;
}

// A schema that is requested is only a wish, which the interface lets a producer pass over.
static PyObject *column_stream(Column *self, PyObject *args, PyObject *keywords) {
	return finished(self) ? export_stream(self->result) : NULL;
}

static PyObject *column_array(Column *self, PyObject *args, PyObject *keywords) {
	PyObject *schema = finished(self) ? export_schema(self->result) : NULL;
	return schema ? Py_BuildValue("NN", schema, export_array(self->result)) : NULL;
}

static PyMethodDef column_methods[] = {
	{"_advance", (PyCFunction)column_advance, METH_NOARGS},
	{"__arrow_c_stream__", (PyCFunction)(void (*)(void))column_stream, METH_VARARGS | METH_KEYWORDS},
	{"__arrow_c_array__", (PyCFunction)(void (*)(void))column_array, METH_VARARGS | METH_KEYWORDS},
	{0},
};

static PyType_Spec column_spec = {
	.name = "datdict._native.Column",
	.basicsize = sizeof(Column),
	.flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE,
	.slots = (PyType_Slot[]){
		{Py_tp_doc, "The result of a call on a column, for any library that takes the Arrow PyCapsule interface."},
		{Py_tp_new, column_new},
		{Py_tp_dealloc, column_dealloc},
		{Py_tp_methods, column_methods},
		{0},
	},
};

PyObject *column_init(void) {
	return (PyObject *)(column_type ? column_type : (column_type = (PyTypeObject *)PyType_FromSpec(&column_spec)));
}
