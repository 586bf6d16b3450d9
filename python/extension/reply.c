// Replies, as call.h describes them, to Python's values and exceptions.
#include "native.h"

static PyObject *read_value(const char **at);

static PyObject *read_tuple(const char **at) {
	PyObject *list = PyList_New(0);
	while (list != NULL && **at != TAG_CLOSE) {
		PyObject *item = read_value(at);
		if (item == NULL || PyList_Append(list, item) < 0) {
			Py_CLEAR(list);
		}
		Py_XDECREF(item);
	}
	++*at;
	PyObject *tuple = list ? PyList_AsTuple(list) : NULL;
	Py_XDECREF(list);
	return tuple;
}

static PyObject *read_value(const char **at) {
	char tag = *(*at)++;
	if (tag == TAG_OPEN) {
		return read_tuple(at);
	}
	int64_t number;
	memcpy(&number, *at, sizeof number);
	const char *text = *at += sizeof number;
	if (tag == TAG_NUMBER) {
		return PyLong_FromLongLong(number);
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
