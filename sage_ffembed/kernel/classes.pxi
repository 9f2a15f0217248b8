# Rerouting a `def` method of a compiled class, which is an entry in the type's dictionary.

cdef extern from "Python.h":
    """
    static PyObject *ff_class_dictionary(PyObject *owner) {
        PyObject *entries = ((PyTypeObject *)owner)->tp_dict;
        if (entries == NULL) /* from Python 3.12, for its own types */
            PyErr_SetString(PyExc_TypeError, "a class of Python itself cannot be changed");
        Py_XINCREF(entries);
        return entries;
    }
    static void ff_class_changed(PyObject *owner) { PyType_Modified((PyTypeObject *)owner); }
    """
    dict ff_class_dictionary(object owner)
    void ff_class_changed(object owner)


def set_method(owner, str name, method):
    """Set the entry, or with None remove it. Operators have slots, which this would not reach."""
    if not isinstance(owner, type) or name.startswith("__"):
        raise TypeError("only an ordinary method of a class can be replaced")
    entries = ff_class_dictionary(owner)
    previous = entries.get(name)  # Python's caches borrow it until they are told
    if method is None:
        entries.pop(name, None)
    else:
        entries[name] = method
    ff_class_changed(owner)
    return previous
