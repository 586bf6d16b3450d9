// The queries that are too quick to pass through Python code.
#include "native.h"

// BATCH is how many texts scan_many gives the engine at once, unless they reach BATCH_SIZE bytes.
// These trade calls, and changes of the GIL, against room in the caches.
#define BATCH 4096
#define BATCH_SIZE (64 << 10)

// A Room takes the matches of a line, or an error, with no allocation.
typedef Match Room[256];

static inline int read_keywords(Options *options, PyObject *const *values, PyObject *keywords, Keywords taken) {
	for (Py_ssize_t i = 0, n = keywords ? PyTuple_Size(keywords) : 0; i < n; i++) {
		if (options_set(options, PyTuple_GetItem(keywords, i), values[i], taken) < 0) {
			return -1;
		}
	}
	return 0;
}

static inline int read_arguments(Options *options, PyObject *const *args, Py_ssize_t count, PyObject *keywords, Keywords taken) {
	if (count != 1) {
		PyErr_Format(PyExc_TypeError, "expected 1 positional argument, got %zd; the options are keywords", count);
		return -1;
	}
	return read_keywords(options, args + 1, keywords, taken);
}

static const Options no_options;

// ask_about makes a call about one text. It sets only what such a call reads, since clearing the whole
// of it would be a tenth of a short scan.
static inline int ask_about(Handle *self, Call *call, int op, const Text *text, const Options *options) {
	call->op = op;
	call->status = STATUS_OK;
	call->texts = text;
	call->text_count = 1;
	call->answer = 0;
	return call_on(self, options, call, text->size >= LONG_TEXT);
}

// ask is ask_about for an object.
static inline int ask(Handle *self, Call *call, int op, PyObject *object, const Options *options, Room *room) {
	Text text;
	call->output = OUTPUT_IN(*room);
	PyObject *owner = text_from(object, &text);
	if (owner == NULL) {
		return -1;
	}
	int status = ask_about(self, call, op, &text, options);
	Py_DECREF(owner);
	return status;
}

// reply_to is ask for an operation that writes a reply.
static PyObject *reply_to(Handle *self, int op, PyObject *object, const Options *options) {
	Room room;
	Call call;
	PyObject *value = ask(self, &call, op, object, options, &room) < 0 ? NULL : reply_value(&call.output);
	output_free(&call.output);
	return value;
}

static PyObject *get(Handle *self, PyObject *word) {
	return reply_to(self, OP_GET, word, &no_options);
}

static PyObject *subscript(Handle *self, PyObject *word) {
	PyObject *entry = get(self, word);
	if (entry == Py_None) {
		PyErr_SetObject(PyExc_KeyError, word);
		Py_CLEAR(entry);
	}
	return entry;
}

PyDoc_STRVAR(entry_doc, "entry($self, /, id)\n--\n\nReturn the entry with an ID, or raise IndexError.");

static PyObject *entry(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Py_ssize_t named = keywords ? PyTuple_Size(keywords) : 0;
	if (count + named != 1 || (named && PyUnicode_CompareWithASCIIString(PyTuple_GetItem(keywords, 0), "id") != 0)) {
		return PyErr_Format(PyExc_TypeError, "entry takes one argument, id");
	}
	Room room;
	long long id = PyLong_AsLongLong(args[0]);
	Call call = {.op = OP_ENTRY, .answer = id, .output = OUTPUT_IN(room)};
	PyObject *found = (id == -1 && PyErr_Occurred()) || call_on(self, &no_options, &call, 0) < 0 ? NULL : reply_value(&call.output);
	output_free(&call.output);
	if (found == Py_None) {
		PyErr_Format(PyExc_IndexError, "no word has ID %lld; the dictionary has %zd words, numbered from 0", id, PyObject_Size((PyObject *)self));
		Py_CLEAR(found);
	}
	return found;
}

static int contains(Handle *self, PyObject *word) {
	Room room;
	Call call;
	int status = ask(self, &call, OP_LOOKUP, word, &no_options, &room);
	output_free(&call.output);
	return status < 0 ? -1 : call.answer >= 0;
}

PyDoc_STRVAR(has_match_doc,
	"has_match($self, text, /, *, mode='all', words=False, allow=None, also=None)\n--\n\n"
	"Tell whether scan would find a match. It stops soon after the first.");

static PyObject *has_match(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Room room;
	Call call;
	Options options = {0};
	if (read_arguments(&options, args, count, keywords, SCANNING) < 0) {
		return NULL;
	}
	int status = ask(self, &call, OP_HAS_MATCH, args[0], &options, &room);
	output_free(&call.output);
	return status < 0 ? NULL : Py_NewRef(call.answer ? Py_True : Py_False);
}

PyDoc_STRVAR(scan_doc,
	"scan($self, text, /, *, mode='all', words=False, allow=None, also=None)\n--\n\n"
	"Return the matches in a text, each as (start, end, id).\n\n"
	"Offsets index the str or bytes that was given. Mode 'all' gives every occurrence, by end\n"
	"and then by start; 'longest' gives the leftmost longest ones, which do not overlap.\n"
	"With words, only whole words match. A match that lies inside an occurrence of a word\n"
	"of the dictionary allow is dropped. The words of the dictionary also are found too,\n"
	"with IDs that count on from len(self).");

static PyObject *scan(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Room room;
	Call call;
	Options options = {0};
	if (read_arguments(&options, args, count, keywords, SCANNING) < 0) {
		return NULL;
	}
	PyObject *matches = ask(self, &call, OP_SCAN, args[0], &options, &room) < 0 ? NULL : matches_take(&call.output);
	output_free(&call.output);
	return matches;
}

// fill takes the next batch from an iterator. One that is not full is the last.
static int fill(Texts *texts, PyObject *iterator) {
	texts_clear(texts);
	while (texts->count < BATCH && texts->size < BATCH_SIZE) {
		PyObject *object = PyIter_Next(iterator);
		if (object == NULL) {
			return PyErr_Occurred() ? -1 : 0;
		}
		int status = texts_add(texts, object);
		Py_DECREF(object);
		if (status < 0) {
			return -1;
		}
	}
	return 0;
}

// append_new gives a new reference, or the failure to make one, to a list.
static int append_new(PyObject *list, PyObject *item) {
	int status = item ? PyList_Append(list, item) : -1;
	Py_XDECREF(item);
	return status;
}

static int scan_batches(Handle *self, Call *call, const Options *options, Texts *texts, PyObject *iterator, PyObject *results) {
	while (PyErr_CheckSignals() == 0 && fill(texts, iterator) == 0) {
		call->texts = texts->items;
		call->text_count = call->number_count = texts->count;
		call->output.size = 0;
		if (call_on(self, options, call, texts->size >= LONG_TEXT) < 0) {
			return -1;
		}
		const Match *found = call->output.data;
		for (int64_t i = 0, start = 0; i < texts->count; start = call->numbers[i++]) {
			if (append_new(results, matches_copy(found + start, call->numbers[i] - start)) < 0) {
				return -1;
			}
		}
		if (texts->count < BATCH && texts->size < BATCH_SIZE) {
			return 0;
		}
	}
	return -1;
}

PyDoc_STRVAR(scan_many_doc,
	"scan_many($self, texts, /, *, mode='all', words=False, allow=None, also=None)\n--\n\n"
	"Return a list with what scan gives for each of some texts. For short texts it is faster.");

static PyObject *scan_many(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Options options = {0};
	if (read_arguments(&options, args, count, keywords, SCANNING) < 0) {
		return NULL;
	}
	if (PyUnicode_Check(args[0]) || PyBytes_Check(args[0])) {
		return PyErr_Format(PyExc_TypeError, "scan_many takes an iterable of texts; give one text to scan");
	}
	Room room;
	Texts texts;
	Call call = {.op = OP_SCAN_MANY, .output = OUTPUT_IN(room)};
	PyObject *iterator = NULL, *results = NULL;
	if (texts_init(&texts, BATCH) == 0 && (iterator = PyObject_GetIter(args[0])) != NULL) {
		call.numbers = PyMem_New(int64_t, BATCH);
		results = call.numbers ? PyList_New(0) : PyErr_NoMemory();
	}
	if (results != NULL && scan_batches(self, &call, &options, &texts, iterator, results) < 0) {
		Py_CLEAR(results);
	}
	Py_XDECREF(iterator);
	output_free(&call.output);
	PyMem_Free(call.numbers);
	texts_free(&texts);
	return results;
}

// pieces cuts a text at the offsets of its tokens.
static PyObject *pieces(PyObject *text, const Output *output) {
	const Match *tokens = output->data;
	Py_ssize_t count = output->size / sizeof(Match);
	PyObject *(*cut)(PyObject *, Py_ssize_t, Py_ssize_t) = PyUnicode_Check(text) ? PyUnicode_Substring : PySequence_GetSlice;
	PyObject *list = PyList_New(count);
	for (Py_ssize_t i = 0; i < count && list != NULL; i++) {
		PyObject *piece = cut(text, tokens[i].start, tokens[i].end);
		if (piece == NULL || PyList_SetItem(list, i, piece) < 0) {
			Py_CLEAR(list);
		}
	}
	return list;
}

PyDoc_STRVAR(segment_doc,
	"segment($self, text, /, *, words=False, also=None)\n--\n\n"
	"Cut a text into its most probable words, by their weights, and return a list of the pieces.\n\n"
	"A character that no word covers is a piece, but such letters and digits join in scripts that\n"
	"are written with spaces. White space separates, and is left out. With words, no cut falls inside\n"
	"a word of such a script, or a number. The longest matches of the dictionary also are always pieces.");

static PyObject *segment(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Options options = {0};
	if (read_arguments(&options, args, count, keywords, SEGMENTING) < 0) {
		return NULL;
	}
	// Slices of other buffers would run their owners' code.
	int is_plain = PyUnicode_Check(args[0]) || PyBytes_CheckExact(args[0]);
	PyObject *text = is_plain ? Py_NewRef(args[0]) : PyObject_CallMethod((PyObject *)self, "_ask", "s(O)", "copy", args[0]);
	if (text == NULL) {
		return NULL;
	}
	Room room;
	Call call;
	PyObject *list = ask(self, &call, OP_SEGMENT, text, &options, &room) < 0 ? NULL : pieces(text, &call.output);
	output_free(&call.output);
	Py_DECREF(text);
	return list;
}

PyDoc_STRVAR(count_doc,
	"count($self, text, /, *, mode='all', words=False, allow=None, also=None)\n--\n\n"
	"Return how often scan would find each word that occurs, most frequent first.");

static PyObject *count_words(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Options options = {0};
	PyObject *counts = read_arguments(&options, args, count, keywords, SCANNING) < 0 ? NULL : reply_to(self, OP_COUNT, args[0], &options);
	if (counts != Py_None) {
		return counts;
	}
	Py_DECREF(counts);
	return PyDict_New();
}

// new_text returns an output as the kind of text that an object is.
static PyObject *new_text(PyObject *object, const Text *old, const Output *output) {
	if (!PyUnicode_Check(object)) {
		return PyBytes_FromStringAndSize(output->data, output->size);
	}
	if (PyUnicode_CheckExact(object) && output->size == old->size && memcmp(output->data, old->data, old->size) == 0) {
		return Py_NewRef(object);
	}
	return PyUnicode_DecodeUTF8(output->data, output->size, "surrogatepass");
}

PyDoc_STRVAR(replace_doc,
	"replace($self, text, /, replacement=None, *, mask=None, template=None, keep_case=False, widen=False, "
	"mode='longest', words=False, allow=None, also=None)\n--\n\n"
	"Return a text with its matches replaced, as str for a str and otherwise as bytes.\n\n"
	"A match gives way to the replacement, which is a text or a function of the matched text and its\n"
	"Entry; or each of its characters to the mask; or to the template, with {text}, {word}, {value} and\n"
	"{id} filled in; or else to its word's first value. keep_case gives the replacement the match's case.\n"
	"Mode 'all' replaces matches that overlap as one, so that no part of any is left. widen takes the\n"
	"rest of the words that a match stands in. words, allow and also are as in scan.");

static PyObject *replace(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Options o = {.settings.longest = 1};
	if (count < 1 || count > 2) {
		return PyErr_Format(PyExc_TypeError, "expected a text and perhaps a replacement, got %zd positional arguments; the options are keywords", count);
	}
	if ((count == 2 && options_set_with(&o, BY_TEXT, args[1]) < 0) || read_keywords(&o, args + count, keywords, REPLACING) < 0) {
		return NULL;
	}
	if (o.settings.by == BY_TEXT && !PyUnicode_CheckExact(o.with) && PyCallable_Check(o.with)) {
		return PyObject_CallMethod((PyObject *)self, "_replace_by", "OO{sssisisisOsO}", args[0], o.with, "mode", o.settings.longest ? "longest" : "all",
			"words", o.settings.words, "keep_case", o.settings.keep_case, "widen", o.settings.widen,
			"allow", o.allow ? (PyObject *)o.allow : Py_None, "also", o.also ? (PyObject *)o.also : Py_None);
	}
	Room room;
	Call call;
	Text text;
	call.output = OUTPUT_IN(room);
	PyObject *with = options_read_with(&o);
	PyObject *owner = with ? text_from(args[0], &text) : NULL;
	PyObject *result = owner && ask_about(self, &call, OP_REPLACE, &text, &o) == 0 ? new_text(args[0], &text, &call.output) : NULL;
	output_free(&call.output);
	Py_XDECREF(owner);
	Py_XDECREF(with);
	return result;
}

static PyMethodDef methods[] = {
	{"has_match", (PyCFunction)(void (*)(void))has_match, METH_FASTCALL | METH_KEYWORDS, has_match_doc},
	{"scan", (PyCFunction)(void (*)(void))scan, METH_FASTCALL | METH_KEYWORDS, scan_doc},
	{"scan_many", (PyCFunction)(void (*)(void))scan_many, METH_FASTCALL | METH_KEYWORDS, scan_many_doc},
	{"segment", (PyCFunction)(void (*)(void))segment, METH_FASTCALL | METH_KEYWORDS, segment_doc},
	{"count", (PyCFunction)(void (*)(void))count_words, METH_FASTCALL | METH_KEYWORDS, count_doc},
	{"replace", (PyCFunction)(void (*)(void))replace, METH_FASTCALL | METH_KEYWORDS, replace_doc},
	{"entry", (PyCFunction)(void (*)(void))entry, METH_FASTCALL | METH_KEYWORDS, entry_doc},
	{"_get", (PyCFunction)get, METH_O},
	{0},
};

PyObject *queries_specialize(PyObject *module, PyObject *subclass) {
	if (!PyType_Check(subclass) || PyType_GetSlot((PyTypeObject *)subclass, Py_sq_contains) != (void *)contains) {
		return PyErr_Format(PyExc_TypeError, "%R does not inherit the queries", subclass);
	}
	for (PyMethodDef *method = methods; method->ml_name != NULL; method++) {
		PyObject *descriptor = PyDescr_NewMethod((PyTypeObject *)subclass, method);
		int status = descriptor ? PyObject_SetAttrString(subclass, method->ml_name, descriptor) : -1;
		Py_XDECREF(descriptor);
		if (status < 0) {
			return NULL;
		}
	}
	return Py_NewRef(subclass);
}

PyType_Spec queries_spec = {
	.name = "datdict._native.Queries",
	.basicsize = sizeof(Handle),
	.flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_IMMUTABLETYPE,
	.slots = (PyType_Slot[]){{Py_sq_contains, contains}, {Py_mp_subscript, subscript}, {Py_tp_methods, methods}, {0}},
};
