// The queries that are too quick to pass through Python code.
#include "native.h"

// BATCH is how many texts scan_many gives the engine at once, unless they reach BATCH_SIZE bytes.
// These trade calls, and changes of the GIL, against room in the caches.
#define BATCH 4096
#define BATCH_SIZE (64 << 10)

// A Room takes the matches of a line, or an error, with no allocation.
typedef Match Room[256];

static inline int read_arguments(Options *options, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	if (count != 1) {
		PyErr_Format(PyExc_TypeError, "expected 1 positional argument, got %zd; mode, words and allow are keywords", count);
		return -1;
	}
	for (Py_ssize_t i = 0, n = keywords ? PyTuple_Size(keywords) : 0; i < n; i++) {
		if (options_set(options, PyTuple_GetItem(keywords, i), args[1 + i]) < 0) {
			return -1;
		}
	}
	return 0;
}

// ask makes a call about one text. It sets only what such a call reads, since clearing the whole
// of it would be a tenth of a short scan.
static inline int ask(Handle *self, Call *call, int op, PyObject *object, Options options, Room *room) {
	Text text;
	call->output = OUTPUT_IN(*room);
	PyObject *owner = text_from(object, &text);
	if (owner == NULL) {
		return -1;
	}
	call->op = op;
	call->status = STATUS_OK;
	call->longest = options.longest;
	call->words = options.words;
	call->texts = &text;
	call->text_count = 1;
	call->answer = 0;
	int status = call_on(self, options.allow, call, text.size >= LONG_TEXT);
	Py_DECREF(owner);
	return status;
}

static int contains(Handle *self, PyObject *word) {
	Room room;
	Call call;
	int status = ask(self, &call, OP_LOOKUP, word, (Options){0}, &room);
	output_free(&call.output);
	return status < 0 ? -1 : call.answer >= 0;
}

PyDoc_STRVAR(has_match_doc,
	"has_match($self, text, /, *, mode='all', words=False, allow=None)\n--\n\n"
	"Tell whether scan would find a match. It stops soon after the first.");

static PyObject *has_match(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Room room;
	Call call;
	Options options = {0};
	if (read_arguments(&options, args, count, keywords) < 0) {
		return NULL;
	}
	int status = ask(self, &call, OP_HAS_MATCH, args[0], options, &room);
	output_free(&call.output);
	return status < 0 ? NULL : Py_NewRef(call.answer ? Py_True : Py_False);
}

PyDoc_STRVAR(scan_doc,
	"scan($self, text, /, *, mode='all', words=False, allow=None)\n--\n\n"
	"Return the matches in a text, each as (start, end, id).\n\n"
	"Offsets index the str or bytes that was given. Mode 'all' gives every occurrence, by end\n"
	"and then by start; 'longest' gives the leftmost longest ones, which do not overlap.\n"
	"With words, only whole words match. A match that lies inside an occurrence of a word\n"
	"of the dictionary allow is dropped.");

static PyObject *scan(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Room room;
	Call call;
	Options options = {0};
	if (read_arguments(&options, args, count, keywords) < 0) {
		return NULL;
	}
	PyObject *matches = ask(self, &call, OP_SCAN, args[0], options, &room) < 0 ? NULL : matches_take(&call.output);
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

static int scan_batches(Handle *self, Call *call, Handle *allow, Texts *texts, PyObject *iterator, PyObject *results) {
	while (PyErr_CheckSignals() == 0 && fill(texts, iterator) == 0) {
		call->texts = texts->items;
		call->text_count = call->number_count = texts->count;
		call->output.size = 0;
		if (call_on(self, allow, call, texts->size >= LONG_TEXT) < 0) {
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
	"scan_many($self, texts, /, *, mode='all', words=False, allow=None)\n--\n\n"
	"Return a list with what scan gives for each of some texts. For short texts it is faster.");

static PyObject *scan_many(Handle *self, PyObject *const *args, Py_ssize_t count, PyObject *keywords) {
	Options options = {0};
	if (read_arguments(&options, args, count, keywords) < 0) {
		return NULL;
	}
	if (PyUnicode_Check(args[0]) || PyBytes_Check(args[0])) {
		return PyErr_Format(PyExc_TypeError, "scan_many takes an iterable of texts; give one text to scan");
	}
	Room room;
	Texts texts;
	Call call = {.op = OP_SCAN_MANY, .longest = options.longest, .words = options.words, .output = OUTPUT_IN(room)};
	PyObject *iterator = NULL, *results = NULL;
	if (texts_init(&texts, BATCH) == 0 && (iterator = PyObject_GetIter(args[0])) != NULL) {
		call.numbers = PyMem_New(int64_t, BATCH);
		results = call.numbers ? PyList_New(0) : PyErr_NoMemory();
	}
	if (results != NULL && scan_batches(self, &call, options.allow, &texts, iterator, results) < 0) {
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
	"segment($self, text, /)\n--\n\n"
	"Cut a text into its most probable words, by their weights, and return a list of the pieces.\n\n"
	"A character that no word covers is a piece, and neighbouring single ASCII letters and\n"
	"digits join. White space separates, and is left out.");

static PyObject *segment(Handle *self, PyObject *object) {
	// Slices of other buffers would run their owners' code, and might not count bytes.
	int is_plain = PyUnicode_Check(object) || PyBytes_CheckExact(object) || !PyObject_CheckBuffer(object);
	PyObject *text = is_plain ? Py_NewRef(object) : PyBytes_FromObject(object);
	if (text == NULL) {
		return NULL;
	}
	Room room;
	Call call;
	PyObject *list = ask(self, &call, OP_SEGMENT, text, (Options){0}, &room) < 0 ? NULL : pieces(text, &call.output);
	output_free(&call.output);
	Py_DECREF(text);
	return list;
}

static PyMethodDef methods[] = {
	{"has_match", (PyCFunction)(void (*)(void))has_match, METH_FASTCALL | METH_KEYWORDS, has_match_doc},
	{"scan", (PyCFunction)(void (*)(void))scan, METH_FASTCALL | METH_KEYWORDS, scan_doc},
	{"scan_many", (PyCFunction)(void (*)(void))scan_many, METH_FASTCALL | METH_KEYWORDS, scan_many_doc},
	{"segment", (PyCFunction)segment, METH_O, segment_doc},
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
	.slots = (PyType_Slot[]){{Py_sq_contains, contains}, {Py_tp_methods, methods}, {0}},
};
