# Checkpoints in long loops, and holding interrupts back.

cdef extern from *:
    "static _Thread_local PyObject *watcher;"
    PyObject *watcher


def watch(function):
    """Call `function` at each checkpoint of this thread; it may raise. None undoes that."""
    global watcher
    cdef PyObject *previous = watcher
    watcher = NULL if function is None else <PyObject *>function
    Py_XINCREF(watcher)
    Py_XDECREF(previous)


cpdef int checkpoint() except -1:
    PyErr_CheckSignals()
    if watcher != NULL:
        (<object>watcher)()
    return 0


cdef struct Pace:
    size_t work  # since the last checkpoint, in units of about a nanosecond


cdef inline int spend(Pace *pace, size_t work) except -1 nogil:
    pace.work += work
    if pace.work > 5000000:
        pace.work = 0
        with gil:
            checkpoint()
    return 0


cdef sig_atomic_t held_signal


cdef void hold_signal(int number) noexcept nogil:
    global held_signal
    held_signal = number


def uninterrupted(function, argument):
    """Make a short call in the main thread. An interrupt or an alarm waits for its end."""
    global held_signal
    cdef sigaction_t holding, on_interrupt, on_alarm
    memset(&holding, 0, sizeof(holding))
    holding.sa_handler = hold_signal
    sigaction(SIGINT, &holding, &on_interrupt)
    sigaction(SIGALRM, &holding, &on_alarm)
    try:
        return function(argument)
    finally:
        sigaction(SIGALRM, &on_alarm, NULL)
        sigaction(SIGINT, &on_interrupt, NULL)
        number, held_signal = held_signal, 0
        if number:
            raise_(number)
