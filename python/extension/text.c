// Strings and buffers, as the engine reads them.
#include "native.h"

// A lone surrogate becomes three bytes that are not UTF-8, and so match no word.
static PyObject *encode(PyObject *str, Text *text) {
	PyObject *bytes = PyUnicode_AsEncodedString(str, "utf-8", "surrogatepass");
	if (bytes != NULL) {
		text->data = PyBytes_AsString(bytes);
		text->size = PyBytes_Size(bytes);
	}
	return bytes;
}

PyObject *text_from_surrogates(PyObject *str, Text *text) {
	if (!PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
		return NULL;
	}
	PyErr_Clear();
	return encode(str, text);
}

PyObject *text_from_long(PyObject *str, Text *text) {
	PyObject *is_ascii = PyObject_CallMethod((PyObject *)&PyUnicode_Type, "isascii", "O", str); // which reads a flag
	if (is_ascii == NULL) {
		return NULL;
	}
	Py_DECREF(is_ascii);
	if (is_ascii != Py_True) {
		return encode(str, text);
	}
	text->size = text->length;
	return (text->data = PyUnicode_AsUTF8AndSize(str, NULL)) ? Py_NewRef(str) : NULL;
}

static PyObject *refuse(PyObject *object) {
	return PyErr_Format(PyExc_TypeError,
		"expected str or a bytes-like object of single bytes, not %R; for a column or a list of texts, call "
		"has_match_column, replace_column, scan_column, lookup_column or segment_column",
		Py_TYPE(object));
}

// holds_bytes tells a text from an array of numbers, strings or objects.
static int holds_bytes(const Py_buffer *buffer) {
	const char *format = buffer->format ? buffer->format + strspn(buffer->format, "@=<>!") : "B";
	return strlen(format) == 1 && strchr("Bbc", *format) != NULL;
}

PyObject *text_from_buffer(PyObject *object, Text *text) {
	if (PyBytes_CheckExact(object)) {
		Py_ssize_t size = PyBytes_Size(object);
		*text = (Text){PyBytes_AsString(object), size, size};
		return Py_NewRef(object);
	}
	if (!PyObject_CheckBuffer(object)) {
		return refuse(object);
	}
	// While this view lives, no thread can resize a bytearray or close an mmap.
	PyObject *view = PyMemoryView_FromObject(object);
	if (view == NULL) {
		PyObject *type, *error, *traceback;
		PyErr_Fetch(&type, &error, &traceback);
		int is_array = PyObject_HasAttrString(object, "dtype"); // of a type that NumPy has no buffer for
		PyErr_Restore(type, error, traceback);
		return is_array ? refuse(object) : NULL;
	}
	Py_buffer buffer;
	int status = PyObject_GetBuffer(view, &buffer, PyBUF_FULL_RO);
	if (status == 0) {
		int is_text = holds_bytes(&buffer);
		PyBuffer_Release(&buffer);
		status = is_text ? PyObject_GetBuffer(view, &buffer, PyBUF_SIMPLE) : (refuse(object), -1);
	}
	if (status < 0) {
		Py_DECREF(view);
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
