// Strings and buffers, as the engine reads them.
#include "native.h"

// A lone surrogate becomes three bytes that are not UTF-8, and so match no word.
PyObject *text_from_surrogates(PyObject *str, Text *text) {
	if (!PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
		return NULL;
	}
	PyErr_Clear();
	PyObject *bytes = PyUnicode_AsEncodedString(str, "utf-8", "surrogatepass");
	if (bytes != NULL) {
		text->data = PyBytes_AsString(bytes);
		text->size = PyBytes_Size(bytes);
	}
	return bytes;
}

PyObject *text_from_buffer(PyObject *object, Text *text) {
	if (PyBytes_CheckExact(object)) {
		Py_ssize_t size = PyBytes_Size(object);
		*text = (Text){PyBytes_AsString(object), size, size};
		return Py_NewRef(object);
	}
	if (!PyObject_CheckBuffer(object)) {
		return PyErr_Format(PyExc_TypeError, "expected str or a bytes-like object, not %R", Py_TYPE(object));
	}
	// While this view lives, no thread can resize a bytearray or close an mmap.
	PyObject *view = PyMemoryView_FromObject(object);
	Py_buffer buffer;
	if (view == NULL || PyObject_GetBuffer(view, &buffer, PyBUF_SIMPLE) < 0) {
		Py_XDECREF(view);
		return NULL;
	}
	*text = (Text){buffer.buf, buffer.len, buffer.len};
	PyBuffer_Release(&buffer);
	return view;
}

int texts_init(Texts *texts, Py_ssize_t capacity) {
	*texts = (Texts){.items = PyMem_New(Text, capacity), .owners = PyMem_New(PyObject *, capacity)};
	if (texts->items == NULL || texts->owners == NULL) {
		PyErr_NoMemory();
		return -1;
	}
	return 0;
}

int texts_add(Texts *texts, PyObject *object) {
	Text *text = &texts->items[texts->count];
	if ((texts->owners[texts->count] = text_from(object, text)) == NULL) {
		return -1;
	}
	texts->count++;
	texts->size += text->size;
	return 0;
}

void texts_clear(Texts *texts) {
	for (Py_ssize_t i = 0; i < texts->count; i++) {
		Py_DECREF(texts->owners[i]);
	}
	texts->count = texts->size = 0;
}

void texts_free(Texts *texts) {
	texts_clear(texts);
	PyMem_Free(texts->items);
	PyMem_Free(texts->owners);
}
