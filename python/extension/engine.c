// The engine is loaded by hand, since the Go runtime does not survive fork: its threads are gone,
// and its locks may be held. A child never enters the parent's engine, and loads a copy of its own.
#include "native.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>

void (*engine)(Call *);
unsigned long generation = 1;

static void forget_engine(void) {
	engine = NULL;
	generation++;
}

int engine_init(void) {
	// Unlike os.register_at_fork, this also sees a fork that a server makes in C.
	if ((errno = pthread_atfork(NULL, NULL, forget_engine)) != 0) {
		PyErr_SetFromErrno(PyExc_OSError);
		return -1;
	}
	return 0;
}

PyObject *engine_is_loaded(PyObject *module, PyObject *unused) {
	return PyBool_FromLong(engine != NULL);
}

// start loads a library whose threads take no signal that is meant for the program. They inherit
// the mask, and Go unblocks what it needs.
static void *start(const char *path) {
	sigset_t all, before;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return library;
}

// It keeps the GIL, so that no other thread forks meanwhile.
PyObject *engine_load(PyObject *module, PyObject *path) {
	const char *name = PyBytes_AsString(path);
	if (name == NULL) {
		return NULL;
	}
	if (engine == NULL) {
		// A library that is here already is an ancestor's.
		void *library = dlopen(name, RTLD_NOW | RTLD_NOLOAD);
		if (library != NULL) {
			dlclose(library);
			return Py_NewRef(Py_False);
		}
		if ((library = start(name)) == NULL || (engine = (void (*)(Call *))dlsym(library, "datdictCall")) == NULL) {
			return PyErr_Format(PyExc_OSError, "%s", dlerror());
		}
	}
	return Py_NewRef(Py_True);
}
