// Replies, as call.h describes them, to Python's values and exceptions.
#include "native.h"

static PyTypeObject *entry_type;
static PyObject *read_value(const char **at);

int reply_init(void) {
	PyObject *module = PyImport_ImportModule("datdict._entry");
	entry_type = module ? (PyTypeObject *)PyObject_GetAttrString(module, "Entry") : NULL;
	Py_XDECREF(module);
	return entry_type ? 0 : -1;
}

// read_items fills a new tuple.
static PyObject *read_items(const char **at, PyObject *tuple, int64_t count) {
	for (int64_t i = 0; i < count && tuple != NULL; i++) {
		PyObject *item = read_value(at);
		if (item == NULL || PyTuple_SetItem(tuple, i, item) < 0) {
			Py_CLEAR(tuple);
		}
	}
	return tuple;
}

static PyObject *read_entry(const char **at, int64_t count) {
	// From Python 3.14 a tuple remembers its hash, and the stable ABI cannot mark that as unknown.
	if (Py_Version < 0x030e0000) {
		return read_items(at, PyType_GenericAlloc(entry_type, count), count);
	}
	PyObject *fields = read_items(at, PyTuple_New(count), count);
	PyObject *entry = fields ? PyObject_Call((PyObject *)entry_type, fields, NULL) : NULL;
	Py_XDECREF(fields);
	return entry;
}

static PyObject *read_dict(const char **at, int64_t count) {
	PyObject *dict = PyDict_New();
	for (int64_t i = 0; i < count && dict != NULL; i++) {
		PyObject *key = read_value(at);
		PyObject *value = key ? read_value(at) : NULL;
		if (value == NULL || PyDict_SetItem(dict, key, value) < 0) {
			Py_CLEAR(dict);
		}
		Py_XDECREF(key);
		Py_XDECREF(value);
	}
	return dict;
}

static PyObject *read_value(const char **at) {
	char tag = *(*at)++;
	int64_t number;
	memcpy(&number, *at, sizeof number);
	const char *text = *at += sizeof number;
	switch (tag) {
	case TAG_NUMBER:
		return PyLong_FromLongLong(number);
	case TAG_BOOL:
		return PyBool_FromLong(number);
	case TAG_TUPLE:
		return read_items(at, PyTuple_New(number), number);
	case TAG_ENTRY:
		return read_entry(at, number);
	case TAG_DICT:
		return read_dict(at, number);
	}
	*at += number;
	// A value or a path need not be UTF-8.
	return tag == TAG_STR ? PyUnicode_DecodeUTF8(text, number, "surrogateescape") : PyBytes_FromStringAndSize(text, number);
}

PyObject *reply_value(const Output *output) {
	const char *at = output->data;
	return output->size == 0 ? Py_NewRef(Py_None) : read_value(&at);
}

void reply_raise(const Call *call) {
	if (call->status == STATUS_NO_MEMORY) {
		PyErr_NoMemory();
		return;
	}
	PyObject *description = reply_value(&call->output);
	PyObject *errors = description ? PyImport_ImportModule("datdict._errors") : NULL;
	PyObject *error = errors ? PyObject_CallMethod(errors, "from_engine", "O", description) : NULL;
	if (error != NULL) {
		PyErr_SetObject((PyObject *)Py_TYPE(error), error);
	}
	Py_XDECREF(error);
	Py_XDECREF(errors);
	Py_XDECREF(description);
}
