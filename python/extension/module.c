// The module datdict._native, which _native.pyi describes.
#include "native.h"

static PyMethodDef functions[] = {
	{"is_loaded", engine_is_loaded, METH_NOARGS},
	{"load", engine_load, METH_O},
	{"specialize", queries_specialize, METH_O},
	{0},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "datdict._native", .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) {
	PyObject *module = PyModule_Create(&definition);
	PyObject *handle = module ? PyType_FromSpec(&handle_spec) : NULL;
	PyObject *queries = handle ? PyType_FromSpecWithBases(&queries_spec, handle) : NULL;
	if (queries == NULL || engine_init() < 0 || reply_init() < 0 || options_init((PyTypeObject *)queries) < 0 ||
		PyModule_AddObjectRef(module, "Handle", handle) < 0 || PyModule_AddObjectRef(module, "Queries", queries) < 0 ||
		PyModule_AddObjectRef(module, "Matches", matches_init()) < 0 || PyModule_AddObjectRef(module, "Column", column_init()) < 0 ||
		PyModule_AddStringConstant(module, "version", VERSION) < 0) {
		Py_CLEAR(module);
	}
	Py_XDECREF(queries);
	Py_XDECREF(handle);
	return module;
}
