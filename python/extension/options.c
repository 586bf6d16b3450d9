// The keywords of the text queries.
#include "native.h"

static const char *const names[] = {"mode", "words", "allow", "also", "replacement", "mask", "template", "keep_case", "widen", "all", "longest"};
enum { MODE, WORDS, ALLOW, ALSO, REPLACEMENT, MASK, TEMPLATE, KEEP_CASE, WIDEN, ALL, LONGEST, STRINGS };

static PyObject *strings[STRINGS];
static PyTypeObject *dictionary_type;

int options_init(PyTypeObject *dictionary) {
	dictionary_type = (PyTypeObject *)Py_NewRef((PyObject *)dictionary);
	for (int i = 0; i < STRINGS; i++) {
		if ((strings[i] = PyUnicode_InternFromString(names[i])) == NULL) {
			return -1;
		}
	}
	return 0;
}

// known tells which of our strings an object equals, or gives STRINGS. A literal in a program is
// interned too, so comparing addresses nearly always settles it.
static int known(PyObject *object) {
	for (int i = 0; i < STRINGS; i++) {
		if (object == strings[i]) {
			return i;
		}
	}
	for (int i = 0; i < STRINGS && PyUnicode_Check(object); i++) {
		if (PyUnicode_Compare(object, strings[i]) == 0) {
			return i;
		}
	}
	return STRINGS;
}

static int set_flag(char *flag, PyObject *value) {
	int truth = PyObject_IsTrue(value);
	*flag = truth > 0;
	return truth < 0 ? -1 : 0;
}

static int set_dictionary(Handle **handle, int name, PyObject *value) {
	if (value != Py_None && !PyObject_TypeCheck(value, dictionary_type)) {
		PyErr_Format(PyExc_TypeError, "%s must be a dictionary from datdict.open or datdict.compile, not %R", names[name], Py_TYPE(value));
		return -1;
	}
	*handle = value == Py_None ? NULL : (Handle *)value;
	return 0;
}

int options_set_with(Options *options, char by, PyObject *value) {
	if (value == Py_None) {
		return 0;
	}
	if (options->with != NULL) {
		PyErr_SetString(PyExc_ValueError, "give a replacement, a mask or a template, not both of any two");
		return -1;
	}
	options->with = value;
	options->settings.by = by;
	return 0;
}

int options_set(Options *options, PyObject *keyword, PyObject *value, Keywords taken) {
	static const int first[] = {[SEGMENTING] = WORDS, [SCANNING] = MODE, [REPLACING] = MODE};
	static const int last[] = {[SEGMENTING] = ALSO, [SCANNING] = ALSO, [REPLACING] = WIDEN};
	static const char *const lists[] = {
		[SEGMENTING] = "words and also",
		[SCANNING] = "mode, words, allow and also",
		[REPLACING] = "replacement, mask, template, keep_case, widen, mode, words, allow and also",
	};
	int name = known(keyword);
	if (name < first[taken] || name > last[taken] || (name == ALLOW && taken == SEGMENTING)) {
		PyErr_Format(PyExc_TypeError, "unexpected keyword argument %R; the options are %s", keyword, lists[taken]);
		return -1;
	}
	switch (name) {
	case WORDS:
		return set_flag(&options->settings.words, value);
	case KEEP_CASE:
		return set_flag(&options->settings.keep_case, value);
	case WIDEN:
		return set_flag(&options->settings.widen, value);
	case ALLOW:
		return set_dictionary(&options->allow, name, value);
	case ALSO:
		return set_dictionary(&options->also, name, value);
	case REPLACEMENT:
		return options_set_with(options, BY_TEXT, value);
	case MASK:
		return options_set_with(options, BY_MASK, value);
	case TEMPLATE:
		return options_set_with(options, BY_TEMPLATE, value);
	}
	int mode = known(value);
	if (mode != ALL && mode != LONGEST) {
		PyErr_Format(PyExc_ValueError, "mode must be 'all' or 'longest', not %R", value);
		return -1;
	}
	options->settings.longest = mode == LONGEST;
	return 0;
}

PyObject *options_read_with(Options *options) {
	Settings *s = &options->settings;
	PyObject *owner = options->with ? text_from(options->with, &s->with) : Py_NewRef(Py_None);
	if (owner != NULL && s->by == BY_MASK && (s->with.size == 0 || s->keep_case)) {
		PyErr_SetString(PyExc_ValueError,
			s->keep_case ? "a mask has no case to keep; drop keep_case" : "the mask is empty; to remove the matches, give '' as the replacement");
		Py_CLEAR(owner);
	}
	return owner;
}
