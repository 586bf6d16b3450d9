// The extension turns Python's objects into calls of the engine, and the results back. It uses only
// the stable ABI. All of its state is guarded by the GIL.
#ifndef DATDICT_NATIVE_H
#define DATDICT_NATIVE_H

#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x030b0000 // the first to have the buffer protocol
#include <Python.h>

#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "../engine/arrow.h"

// engine.c

// engine is the way into Go. It is NULL before the library is loaded, and again in a forked child.
extern void (*engine)(Call *);
// generation rises in each forked child, and is never 0.
extern unsigned long generation;

int engine_init(void);
PyObject *engine_is_loaded(PyObject *module, PyObject *unused);
PyObject *engine_load(PyObject *module, PyObject *path);

// reply.c

// reply_init finds the class of entries.
int reply_init(void);
// reply_value reads the reply in an output. An empty one is None.
PyObject *reply_value(const Output *output);
// reply_raise raises the error of a call that failed.
void reply_raise(const Call *call);

// text.c

PyObject *text_from_buffer(PyObject *object, Text *text);
PyObject *text_from_surrogates(PyObject *str, Text *text);
PyObject *text_from_long(PyObject *str, Text *text);

// A str keeps its UTF-8 once that is asked for, which makes it up to 2.5 times as large. That is
// allowed below this length, where it saves an allocation in each call.
#define LONG_STR 1024

// text_from points text at the bytes of an object, which it copies only to encode a str that is not
// ASCII. It returns a new reference that keeps them alive, or NULL.
static inline PyObject *text_from(PyObject *object, Text *text) {
	if (!PyUnicode_CheckExact(object) && !PyUnicode_Check(object)) {
		return text_from_buffer(object, text);
	}
	Py_ssize_t size;
	if ((text->length = PyUnicode_GetLength(object)) >= LONG_STR) {
		return text_from_long(object, text);
	}
	if ((text->data = PyUnicode_AsUTF8AndSize(object, &size)) == NULL) {
		return text_from_surrogates(object, text);
	}
	text->size = size;
	return Py_NewRef(object);
}

// A Texts is several texts, and what keeps them alive.
typedef struct {
	Text *items;
	PyObject **owners;
	Py_ssize_t count;
	int64_t size; // of them all
} Texts;

// texts_init makes room for some texts. After it, even if it failed, call texts_free.
int texts_init(Texts *texts, Py_ssize_t capacity);
int texts_add(Texts *texts, PyObject *object);
void texts_clear(Texts *texts);
void texts_free(Texts *texts);

// handle.c

// A Handle owns a dictionary or a job in the engine of one generation.
typedef struct {
	PyObject_HEAD
	void *target;
	unsigned long generation; // 0 before it has a target
} Handle;

extern PyType_Spec handle_spec;

// Options say which matches count, and what takes their place. They borrow their objects.
typedef struct {
	Settings settings;
	Handle *allow, *also;
	PyObject *with;
} Options;

// stale_handle returns one of a call's handles that has no target in this process, if there is any.
static inline Handle *stale_handle(Handle *self, const Options *o) {
	return self->generation != generation              ? self
		: o->allow && o->allow->generation != generation ? o->allow
		: o->also && o->also->generation != generation   ? o->also
														 : NULL;
}

// handle_revive calls the method _revive of each such handle.
int handle_revive(Handle *self, const Options *options);

// LONG_TEXT is the size from which a call releases the GIL. It trades the time that other threads
// wait against the 5 ms that getting the GIL back from a busy one may take.
#define LONG_TEXT 4096

// call_engine makes a call, and raises its error.
static inline int call_engine(Call *call, int is_long) {
	if (is_long) {
		void (*enter)(Call *) = engine;
		Py_BEGIN_ALLOW_THREADS
		enter(call);
		Py_END_ALLOW_THREADS
	} else {
		engine(call);
	}
	if (call->status != STATUS_OK) {
		reply_raise(call);
		return -1;
	}
	return 0;
}

// call_on is call_engine for a handle, with options.
static inline int call_on(Handle *self, const Options *options, Call *call, int is_long) {
	if (stale_handle(self, options) != NULL && handle_revive(self, options) < 0) {
		return -1;
	}
	call->settings = options->settings;
	call->handle = self->target;
	call->allow = options->allow ? options->allow->target : NULL;
	call->also = options->also ? options->also->target : NULL;
	return call_engine(call, is_long);
}

// OUTPUT_IN is an output that starts in an array. After the call, give it to output_free.
#define OUTPUT_IN(room) ((Output){.data = (room), .capacity = sizeof(room)})

static inline void output_free(Output *output) {
	if (output->allocated) {
		free(output->data);
	}
}

// options.c

// Keywords are those that one kind of query takes.
typedef enum { SEGMENTING, SCANNING, REPLACING } Keywords;

int options_init(PyTypeObject *dictionary);
// options_set takes one option, by its keyword.
int options_set(Options *options, PyObject *keyword, PyObject *value, Keywords taken);
// options_set_with takes a replacement, a mask or a template, unless it is None.
int options_set_with(Options *options, char by, PyObject *value);
// options_read_with puts that into the settings, and returns a new reference that keeps it alive, or NULL.
PyObject *options_read_with(Options *options);

// column.c

// column_init returns the type, as a borrowed reference.
PyObject *column_init(void);
// column_of returns what the engine works on, for an object of that type.
struct Column *column_of(PyObject *object);

// export.c

// A Result is a column that outlives its object, for as long as some library holds a part of it.
typedef struct {
	struct Column column;
	_Atomic long users;
} Result;

// RELEASE releases one of Arrow's structures, unless that is done.
#define RELEASE(arrow) ((arrow).release ? (arrow).release(&(arrow)) : (void)0)

void result_leave(Result *result);
// These return a capsule of the Arrow PyCapsule interface.
PyObject *export_schema(Result *result);
PyObject *export_array(Result *result);
PyObject *export_stream(Result *result);

// queries.c

extern PyType_Spec queries_spec;
PyObject *queries_specialize(PyObject *module, PyObject *subclass);

// matches.c

// matches_init returns the type, as a borrowed reference.
PyObject *matches_init(void);
// matches_copy returns a Matches with its own copy of some matches.
PyObject *matches_copy(const Match *items, Py_ssize_t count);
// matches_take returns a Matches for an output, and takes over its memory if it has any.
PyObject *matches_take(Output *output);

#endif
