import _imp
import gc

import pytest

import sage_ffembed  # loads Sage in a working order


@pytest.fixture(autouse=True)
def restore_settings():
    before = sage_ffembed.configure()
    yield
    sage_ffembed.configure(**before)


@pytest.fixture(autouse=True)
def free_imports():
    """An interrupt in an import of Sage's can leave Python's lock held, which stops threads."""
    yield
    while _imp.lock_held():
        try:
            _imp.release_lock()
        except RuntimeError:  # another thread has it
            break


@pytest.fixture
def no_collection():
    """Sage corrupts PARI's heap if another thread collects the garbage of earlier tests."""
    gc.disable()
    yield
    gc.enable()
