import _imp
import gc
from collections import defaultdict
from itertools import count
from threading import Thread

import pytest

import sage_ffembed  # loads Sage in a working order

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.structure.proof import all as proof


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Of a test marked `one_in(n)`, `make test` runs every n-th case and `make soak` the others."""
    cases = defaultdict(count)
    for item in items:
        mark = item.get_closest_marker("one_in")
        if mark and next(cases[item.function]) % mark.args[0]:
            item.add_marker("sweep")


def pytest_collection_finish():
    """Collections, and each registration of a coercion, would walk all that is loaded by now."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def restore_settings():
    before = sage_ffembed.configure()
    yield
    sage_ffembed.configure(**before)
    assert proof.arithmetic() and not {"create_object", "create_key_and_extra_args"} & set(vars(GF))


@pytest.fixture(autouse=True)
def free_imports():
    """An interrupt in an import of Sage's can leave Python's lock held, which stops threads."""
    yield
    while _imp.lock_held():
        try:
            _imp.release_lock()
        except RuntimeError:  # another thread has it
            break


@pytest.fixture(autouse=True)
def no_collection_beside_threads(monkeypatch):
    """A thread that collects PARI's garbage corrupts its heap. Pools of processes have one too."""
    start = Thread.start

    def start_without_collection(thread):
        gc.disable()
        start(thread)

    monkeypatch.setattr(Thread, "start", start_without_collection)
    yield
    gc.enable()
