// The base of all that lives in the engine, and the calls that Python code makes by name.
#include "native.h"

int handle_revive(Handle *self, const Options *options) {
	// Reviving runs Python code, which may fork again.
	for (Handle *stale; (stale = stale_handle(self, options)) != NULL;) {
		PyObject *result = PyObject_CallMethod((PyObject *)stale, "_revive", NULL);
		if (result == NULL) {
			return -1;
		}
		Py_DECREF(result);
	}
	return 0;
}

static void release(void *target) {
	Call call = {.op = OP_RELEASE, .handle = target};
	engine(&call); // there is nobody to tell of an error
	output_free(&call.output);
}

static void handle_dealloc(PyObject *object) {
	Handle *self = (Handle *)object;
	PyTypeObject *type = Py_TYPE(object);
	if (self->generation == generation) {
		release(self->target);
	}
	((freefunc)PyType_GetSlot(type, Py_tp_free))(object);
	Py_DECREF(type);
}

// create makes a call that gives a target. Of two threads that race to do so, the first wins.
static int create(Handle *self, Call *call) {
	if (engine == NULL) {
		PyErr_SetString(PyExc_RuntimeError, "the engine is not loaded");
		return -1;
	}
	if (call_engine(call, 1) < 0) {
		return -1;
	}
	if (self->generation == generation) {
		release(call->handle);
	} else {
		self->target = call->handle;
		self->generation = generation;
	}
	return 0;
}

static int read_texts(Texts *texts, PyObject *tuple) {
	Py_ssize_t count = PyTuple_Size(tuple);
	int status = texts_init(texts, count);
	for (Py_ssize_t i = 0; i < count && status == 0; i++) {
		status = texts_add(texts, PyTuple_GetItem(tuple, i));
	}
	return status;
}

static int read_numbers(Call *call, PyObject *tuple) {
	call->number_count = tuple ? PyTuple_Size(tuple) : 0;
	if ((call->numbers = PyMem_New(int64_t, call->number_count)) == NULL) {
		PyErr_NoMemory();
		return -1;
	}
	for (Py_ssize_t i = 0; i < call->number_count; i++) {
		if ((call->numbers[i] = PyLong_AsLongLong(PyTuple_GetItem(tuple, i))) == -1 && PyErr_Occurred()) {
			return -1;
		}
	}
	return 0;
}

static int read_options(Options *options, PyObject *keywords) {
	PyObject *keyword, *value;
	for (Py_ssize_t at = 0; keywords && PyDict_Next(keywords, &at, &keyword, &value);) {
		if (options_set(options, keyword, value, REPLACING) < 0) {
			return -1;
		}
	}
	return 0;
}

typedef enum { ASK, WORK, CREATE } Manner;

static PyObject *call_named(Handle *self, PyObject *args, PyObject *keywords, Manner manner) {
	const char *name;
	PyObject *given, *numbers = NULL, *column = NULL, *with, *result = NULL;
	Options options = {0};
	if (!PyArg_ParseTuple(args, "sO!|O!O!", &name, &PyTuple_Type, &given, &PyTuple_Type, &numbers, column_init(), &column) ||
		read_options(&options, keywords) < 0 || (with = options_read_with(&options)) == NULL) {
		return NULL;
	}
	char room[4096];
	Call call = {.op = OP_NAMED, .name = {name, strlen(name)}, .column = column ? column_of(column) : NULL, .output = OUTPUT_IN(room)};
	Texts texts;
	if (read_texts(&texts, given) == 0 && read_numbers(&call, numbers) == 0) {
		call.texts = texts.items;
		call.text_count = texts.count;
		int is_long = manner == WORK || texts.size >= LONG_TEXT;
		if ((manner == CREATE ? create(self, &call) : call_on(self, &options, &call, is_long)) == 0) {
			result = reply_value(&call.output);
		}
	}
	output_free(&call.output);
	PyMem_Free(call.numbers);
	texts_free(&texts);
	Py_DECREF(with);
	return result;
}

static PyObject *handle_ask(Handle *self, PyObject *args, PyObject *keywords) {
	return call_named(self, args, keywords, ASK);
}

static PyObject *handle_work(Handle *self, PyObject *args, PyObject *keywords) {
	return call_named(self, args, keywords, WORK);
}

static PyObject *handle_create(Handle *self, PyObject *args) {
	return call_named(self, args, NULL, CREATE);
}

static PyObject *handle_is_live(Handle *self, PyObject *unused) {
	return PyBool_FromLong(self->generation == generation);
}

// _native.pyi describes these.
static PyMethodDef handle_methods[] = {
	{"_ask", (PyCFunction)(void (*)(void))handle_ask, METH_VARARGS | METH_KEYWORDS},
	{"_work", (PyCFunction)(void (*)(void))handle_work, METH_VARARGS | METH_KEYWORDS},
	{"_create", (PyCFunction)handle_create, METH_VARARGS},
	{"_is_live", (PyCFunction)handle_is_live, METH_NOARGS},
	{0},
};

PyType_Spec handle_spec = {
	.name = "datdict._native.Handle",
	.basicsize = sizeof(Handle),
	.flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_IMMUTABLETYPE,
	.slots = (PyType_Slot[]){{Py_tp_dealloc, handle_dealloc}, {Py_tp_methods, handle_methods}, {0}},
};
