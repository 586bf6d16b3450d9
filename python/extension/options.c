// The keywords that all text queries take.
#include "native.h"

static PyTypeObject *dictionary_type;
static PyObject *mode, *words, *allow, *all, *longest;

int options_init(PyTypeObject *dictionary) {
	dictionary_type = (PyTypeObject *)Py_NewRef((PyObject *)dictionary);
	int made = (mode = PyUnicode_InternFromString("mode")) && (words = PyUnicode_InternFromString("words")) &&
		(allow = PyUnicode_InternFromString("allow")) && (all = PyUnicode_InternFromString("all")) &&
		(longest = PyUnicode_InternFromString("longest"));
	return made ? 0 : -1;
}

// known returns the interned string that an object equals, if it is one of ours. A literal in a
// program is interned too, so comparing addresses nearly always settles it.
static PyObject *known(PyObject *object) {
	PyObject *const strings[] = {mode, words, allow, all, longest};
	for (size_t i = 0; i < sizeof strings / sizeof *strings; i++) {
		if (object == strings[i]) {
			return object;
		}
	}
	for (size_t i = 0; i < sizeof strings / sizeof *strings && PyUnicode_Check(object); i++) {
		if (PyUnicode_Compare(object, strings[i]) == 0) {
			return strings[i];
		}
	}
	return NULL;
}

int options_set(Options *options, PyObject *keyword, PyObject *value) {
	PyObject *name = known(keyword);
	if (name == words) {
		return (options->words = PyObject_IsTrue(value)) < 0 ? -1 : 0;
	}
	if (name == mode) {
		PyObject *choice = known(value);
		options->longest = choice == longest;
		if (choice == all || choice == longest) {
			return 0;
		}
		PyErr_Format(PyExc_ValueError, "mode must be 'all' or 'longest', not %R", value);
	} else if (name == allow) {
		options->allow = value == Py_None ? NULL : (Handle *)value;
		if (value == Py_None || PyObject_TypeCheck(value, dictionary_type)) {
			return 0;
		}
		PyErr_Format(PyExc_TypeError, "allow must be a dictionary from datdict.open, not %R", Py_TYPE(value));
	} else {
		PyErr_Format(PyExc_TypeError, "unexpected keyword argument %R; the options are mode, words and allow", keyword);
	}
	return -1;
}
