// The result of a scan: an array that makes tuples only when it is asked for them.
#include "native.h"

typedef struct {
	PyObject_HEAD
	Py_ssize_t shape[2]; // the count, and 3
	Match *items;        // own, or else memory from malloc
	Match own[];
} Matches;

typedef struct {
	PyObject_HEAD
	Matches *matches;
	const Match *next, *end;
} Iterator;

static PyTypeObject *matches_type, *iterator_type;
// Most lines of most texts have no match, and share these.
static PyObject *no_matches, *no_more;

// Making ints is most of the cost of a tuple. Neighbouring matches share offsets, and a few words
// make most matches, so the last int made is kept for each remainder.
typedef struct {
	int64_t value;
	PyObject *object;
} Cached;

// These trade hits against room in the processor's caches.
#define OFFSETS 512
#define IDS 16384
static Cached offsets[OFFSETS], ids[IDS];

// cached returns a new reference to an int.
static inline PyObject *cached(Cached *slot, int64_t value) {
	if (slot->value != value || slot->object == NULL) {
		Py_XDECREF(slot->object);
		*slot = (Cached){value, PyLong_FromLongLong(value)};
	}
	return Py_XNewRef(slot->object);
}

// fill sets the items of a tuple that nobody else holds.
static inline int fill(PyObject *tuple, const Match *match) {
	PyObject *start, *end, *id;
	int filled = (start = cached(&offsets[(uint64_t)match->start % OFFSETS], match->start)) && PyTuple_SetItem(tuple, 0, start) == 0 &&
		(end = cached(&offsets[(uint64_t)match->end % OFFSETS], match->end)) && PyTuple_SetItem(tuple, 1, end) == 0 &&
		(id = cached(&ids[(uint64_t)match->id % IDS], match->id)) && PyTuple_SetItem(tuple, 2, id) == 0;
	return filled ? 0 : -1;
}

static inline PyObject *new_tuple(const Match *match) {
	PyObject *tuple = PyTuple_New(3);
	if (tuple != NULL) {
		PyObject_GC_UnTrack(tuple); // ints make no cycle, so the collector need not visit it
		if (fill(tuple, match) < 0) {
			Py_CLEAR(tuple);
		}
	}
	return tuple;
}

// A loop that unpacks each tuple has dropped it before it asks for the next, so the last is used
// again, as zip does. From Python 3.14 a tuple remembers its hash, and the stable ABI cannot reset it.
static PyObject *last_tuple;
static int reuses_tuples;

static PyObject *iterator_next(Iterator *self) {
	if (self->next == self->end) {
		return NULL;
	}
	const Match *match = self->next++;
	if (last_tuple != NULL && Py_REFCNT(last_tuple) == 1) {
		return fill(last_tuple, match) < 0 ? NULL : Py_NewRef(last_tuple);
	}
	PyObject *tuple = new_tuple(match);
	if (reuses_tuples) {
		Py_XDECREF(last_tuple);
		last_tuple = Py_XNewRef(tuple);
	}
	return tuple;
}

static PyObject *allocate(PyTypeObject *type, size_t size) {
	PyObject *object = PyObject_Malloc(size);
	return object ? PyObject_Init(object, type) : PyErr_NoMemory();
}

static void deallocate(PyObject *object) {
	PyTypeObject *type = Py_TYPE(object);
	PyObject_Free(object);
	Py_DECREF(type);
}

static PyObject *new_iterator(Matches *matches) {
	Iterator *self = (Iterator *)allocate(iterator_type, sizeof(Iterator));
	if (self != NULL) {
		self->matches = (Matches *)Py_NewRef((PyObject *)matches);
		self->next = matches->items;
		self->end = matches->items + matches->shape[0];
	}
	return (PyObject *)self;
}

static void iterator_dealloc(Iterator *self) {
	Py_DECREF(self->matches);
	deallocate((PyObject *)self);
}

// new_matches takes over items, or if that is NULL has room of its own.
static Matches *new_matches(Match *items, Py_ssize_t count) {
	Matches *self = (Matches *)allocate(matches_type, sizeof(Matches) + (items ? 0 : count * sizeof(Match)));
	if (self != NULL) {
		self->shape[0] = count;
		self->shape[1] = 3;
		self->items = items ? items : self->own;
	}
	return self;
}

PyObject *matches_copy(const Match *items, Py_ssize_t count) {
	if (count == 0) {
		return Py_NewRef(no_matches);
	}
	Matches *self = new_matches(NULL, count);
	if (self != NULL) {
		memcpy(self->own, items, count * sizeof(Match));
	}
	return (PyObject *)self;
}

PyObject *matches_take(Output *output) {
	Py_ssize_t count = (size_t)output->size / sizeof(Match);
	if (!output->allocated || count == 0) {
		return matches_copy(output->data, count);
	}
	void *fitted = realloc(output->data, output->size);
	output->data = fitted ? fitted : output->data;
	Matches *self = new_matches(output->data, count);
	output->allocated = self == NULL;
	return (PyObject *)self;
}

static void matches_dealloc(Matches *self) {
	if (self->items != self->own) {
		free(self->items);
	}
	deallocate((PyObject *)self);
}

static Py_ssize_t matches_length(Matches *self) {
	return self->shape[0];
}

static PyObject *matches_iter(Matches *self) {
	return self->shape[0] == 0 ? Py_NewRef(no_more) : new_iterator(self);
}

static PyObject *list_of(const Match *items, Py_ssize_t start, Py_ssize_t count, Py_ssize_t step) {
	PyObject *list = PyList_New(count);
	// The collector would run for every few hundred tuples, and find nothing.
	int collects = PyGC_Disable();
	for (Py_ssize_t i = 0; i < count && list != NULL; i++) {
		PyObject *tuple = new_tuple(&items[start + i * step]);
		if (tuple == NULL || PyList_SetItem(list, i, tuple) < 0) {
			Py_CLEAR(list);
		}
	}
	if (collects) {
		PyGC_Enable();
	}
	return list;
}

static PyObject *matches_tolist(Matches *self, PyObject *unused) {
	return list_of(self->items, 0, self->shape[0], 1);
}

static PyObject *matches_item(Matches *self, Py_ssize_t index) {
	if (index < 0 || index >= self->shape[0]) {
		return PyErr_Format(PyExc_IndexError, "match index out of range");
	}
	return new_tuple(&self->items[index]);
}

static PyObject *matches_subscript(Matches *self, PyObject *key) {
	Py_ssize_t start, stop, step;
	if (!PySlice_Check(key)) {
		start = PyNumber_AsSsize_t(key, PyExc_IndexError);
		return start == -1 && PyErr_Occurred() ? NULL : PySequence_GetItem((PyObject *)self, start);
	}
	if (PySlice_Unpack(key, &start, &stop, &step) < 0) {
		return NULL;
	}
	Py_ssize_t count = PySlice_AdjustIndices(self->shape[0], &start, &stop, step);
	return list_of(self->items, start, count, step);
}

// It compares as its list does. With another Matches, Python then asks that one in turn.
static PyObject *matches_compare(Matches *self, PyObject *other, int op) {
	if (!PyList_Check(other) && !Py_IS_TYPE(other, matches_type)) {
		return Py_NewRef(Py_NotImplemented);
	}
	PyObject *list = matches_tolist(self, NULL);
	PyObject *result = list ? PyObject_RichCompare(list, other, op) : NULL;
	Py_XDECREF(list);
	return result;
}

static PyObject *matches_repr(Matches *self) {
	PyObject *list = matches_tolist(self, NULL);
	PyObject *result = list ? PyUnicode_FromFormat("Matches(%R)", list) : NULL;
	Py_XDECREF(list);
	return result;
}

static PyObject *matches_reduce(Matches *self, PyObject *unused) {
	return Py_BuildValue("O(N)", &PyList_Type, matches_tolist(self, NULL));
}

static int matches_getbuffer(Matches *self, Py_buffer *view, int flags) {
	static Py_ssize_t strides[] = {sizeof(Match), sizeof(int64_t)};
	if ((flags & PyBUF_F_CONTIGUOUS) == PyBUF_F_CONTIGUOUS && self->shape[0] > 1) {
		view->obj = NULL;
		PyErr_SetString(PyExc_BufferError, "matches are stored row by row, not in Fortran's order");
		return -1;
	}
	if (PyBuffer_FillInfo(view, (PyObject *)self, self->items, self->shape[0] * sizeof(Match), 1, flags) < 0) {
		return -1;
	}
	if ((flags & PyBUF_ND) == PyBUF_ND) {
		view->ndim = 2;
		view->shape = self->shape;
		view->itemsize = sizeof(int64_t);
		view->format = view->format ? "q" : NULL;
		view->strides = view->strides ? strides : NULL;
	}
	return 0;
}

static PyMethodDef matches_methods[] = {
	{"tolist", (PyCFunction)matches_tolist, METH_NOARGS, "tolist($self, /)\n--\n\nReturn the matches as a list of tuples."},
	{"__reduce__", (PyCFunction)matches_reduce, METH_NOARGS},
	{0},
};

#define FINAL (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION)

static PyType_Spec matches_spec = {
	.name = "datdict.Matches",
	.basicsize = sizeof(Matches),
	.flags = FINAL,
	.slots = (PyType_Slot[]){
		{Py_tp_doc, "The matches in a text: a read-only sequence of (start, end, id).\n\n"
			"It compares and pickles as a list. As a buffer, for memoryview or numpy.asarray, it is\n"
			"a row of three 64-bit integers for each match."},
		{Py_tp_dealloc, matches_dealloc},
		{Py_tp_iter, matches_iter},
		{Py_tp_repr, matches_repr},
		{Py_tp_richcompare, matches_compare},
		{Py_tp_methods, matches_methods},
		{Py_sq_length, matches_length},
		{Py_sq_item, matches_item},
		{Py_mp_subscript, matches_subscript},
		{Py_bf_getbuffer, matches_getbuffer},
		{0},
	},
};

static PyType_Spec iterator_spec = {
	.name = "datdict._native.MatchIterator",
	.basicsize = sizeof(Iterator),
	.flags = FINAL,
	.slots = (PyType_Slot[]){{Py_tp_dealloc, iterator_dealloc}, {Py_tp_iter, PyObject_SelfIter}, {Py_tp_iternext, iterator_next}, {0}},
};

PyObject *matches_init(void) {
	reuses_tuples = Py_Version < 0x030e0000;
	int made = (matches_type = (PyTypeObject *)PyType_FromSpec(&matches_spec)) && (iterator_type = (PyTypeObject *)PyType_FromSpec(&iterator_spec)) &&
		(no_matches = (PyObject *)new_matches(NULL, 0)) && (no_more = new_iterator((Matches *)no_matches));
	return made ? (PyObject *)matches_type : NULL;
}
