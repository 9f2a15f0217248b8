/* The two things that are asked of the running Python. They load without NumPy or the kernel. */

#include <Python.h>
#include <signal.h>
#include <string.h>

/* A `def` method of a compiled class is an entry in the type's dictionary. */
static PyObject *set_method(PyObject *module, PyObject *arguments) {
    PyTypeObject *owner;
    const char *name;
    PyObject *method;
    if (!PyArg_ParseTuple(arguments, "O!sO", &PyType_Type, &owner, &name, &method))
        return NULL;
    /* Operators have slots, which this would not reach. Python 3.12 hides its own dictionaries. */
    if (strncmp(name, "__", 2) == 0 || owner->tp_dict == NULL)
        return PyErr_Format(PyExc_TypeError, "only an ordinary method of a class can be replaced");
    PyObject *previous = PyDict_GetItemString(owner->tp_dict, name);
    Py_XINCREF(previous); /* Python's caches borrow it until they are told */
    int failed = method != Py_None ? PyDict_SetItemString(owner->tp_dict, name, method)
                                   : previous && PyDict_DelItemString(owner->tp_dict, name);
    PyType_Modified(owner);
    Py_XDECREF(previous);
    return failed ? NULL : Py_NewRef(Py_None);
}

static volatile sig_atomic_t held_signal;

static void hold_signal(int number) { held_signal = number; }

static PyObject *uninterrupted(PyObject *module, PyObject *const *arguments, Py_ssize_t count) {
    if (count != 2)
        return PyErr_Format(PyExc_TypeError, "expected a function and its argument");
    struct sigaction holding = {.sa_handler = hold_signal}, on_interrupt, on_alarm;
    sigaction(SIGINT, &holding, &on_interrupt);
    sigaction(SIGALRM, &holding, &on_alarm);
    PyObject *result = PyObject_CallOneArg(arguments[0], arguments[1]);
    sigaction(SIGALRM, &on_alarm, NULL);
    sigaction(SIGINT, &on_interrupt, NULL);
    int number = held_signal;
    held_signal = 0;
    if (number)
        raise(number);
    return result;
}

static PyMethodDef functions[] = {
    {"set_method", set_method, METH_VARARGS, "Set a class's method, or with None remove it."},
    {"uninterrupted", (PyCFunction)(void (*)(void))uninterrupted, METH_FASTCALL,
     "Make a short call in the main thread. An interrupt or an alarm waits for its end."},
    {NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_host", .m_methods = functions};

PyMODINIT_FUNC PyInit__host(void) { return PyModuleDef_Init(&definition); }
