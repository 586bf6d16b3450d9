// The engine is loaded by hand, since the Go runtime does not survive fork: its threads are gone,
// and its locks may be held. A child never enters the parent's engine, and loads a copy of its own.
#include "native.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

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

// ADDRESSES_MIB is the address space that the Go runtime reserves as it starts, with room for its
// first threads. Where it is refused any of that, it ends the process.
#define ADDRESSES_MIB 1400

static int has_addresses(void) {
	struct rlimit limit;
	if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
		return 1;
	}
	void *room = mmap(NULL, (size_t)ADDRESSES_MIB << 20, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	return room != MAP_FAILED && munmap(room, (size_t)ADDRESSES_MIB << 20) == 0;
}

// start loads a library whose threads take no signal that is meant for the program. They inherit
// the mask, and Go unblocks what it needs. Go also raises the limit on descriptors, which is put back.
static void start(const char *path) {
	struct rlimit descriptors;
	int has_limit = getrlimit(RLIMIT_NOFILE, &descriptors) == 0;
	sigset_t all, before;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (library != NULL && (engine = (void (*)(Call *))dlsym(library, "datdictCall")) != NULL) {
		engine(&(Call){.op = OP_PING});
		if (has_limit) {
			setrlimit(RLIMIT_NOFILE, &descriptors);
		}
	}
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
		if (!has_addresses()) {
			return PyErr_Format(PyExc_MemoryError,
				"datdict needs %d MiB of free address space, little of it memory, and as much again in a forked child; raise ulimit -v",
				ADDRESSES_MIB);
		}
		start(name);
		if (engine == NULL) {
			return PyErr_Format(PyExc_OSError, "%s", dlerror());
		}
	}
	return Py_NewRef(Py_True);
}
