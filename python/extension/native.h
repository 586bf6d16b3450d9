// The extension turns Python's objects into calls of the engine, and the results back. It uses only
// the stable ABI. All of its state is guarded by the GIL.
#ifndef DATDICT_NATIVE_H
#define DATDICT_NATIVE_H

#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x030b0000 // the first to have the buffer protocol
#include <Python.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../engine/call.h"

// engine.c

// engine is the way into Go. It is NULL before the library is loaded, and again in a forked child.
extern void (*engine)(Call *);
// generation rises in each forked child, and is never 0.
extern unsigned long generation;

int engine_init(void);
PyObject *engine_is_loaded(PyObject *module, PyObject *unused);
PyObject *engine_load(PyObject *module, PyObject *path);

// reply.c

// reply_value reads the reply in an output. An empty one is None.
PyObject *reply_value(const Output *output);
// reply_raise raises the error of a call that failed.
void reply_raise(const Call *call);

// text.c

PyObject *text_from_buffer(PyObject *object, Text *text);
PyObject *text_from_surrogates(PyObject *str, Text *text);

// text_from points text at the bytes of an object, which it copies only to encode a str that is not
// ASCII. It returns a new reference that keeps them alive, or NULL.
static inline PyObject *text_from(PyObject *object, Text *text) {
	if (!PyUnicode_CheckExact(object) && !PyUnicode_Check(object)) {
		return text_from_buffer(object, text);
	}
	Py_ssize_t size;
	text->length = PyUnicode_GetLength(object);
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

// A Handle owns a dictionary or a build in the engine of one generation.
typedef struct {
	PyObject_HEAD
	void *target;
	unsigned long generation; // 0 before it has a target
} Handle;

extern PyType_Spec handle_spec;

// handle_revive calls the method _revive of each handle that has no target in this process.
int handle_revive(Handle *self, Handle *allow);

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

// call_on is call_engine for a handle, and perhaps one of allowed words.
static inline int call_on(Handle *self, Handle *allow, Call *call, int is_long) {
	if ((self->generation != generation || (allow && allow->generation != generation)) && handle_revive(self, allow) < 0) {
		return -1;
	}
	call->handle = self->target;
	call->allow = allow ? allow->target : NULL;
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

// Options say which matches count.
typedef struct {
	int longest, words;
	Handle *allow; // borrowed
} Options;

int options_init(PyTypeObject *dictionary);
// options_set takes one option, by its keyword.
int options_set(Options *options, PyObject *keyword, PyObject *value);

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
