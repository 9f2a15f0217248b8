import gc

import pytest

import sage_ffembed  # loads Sage in a working order


@pytest.fixture(autouse=True)
def restore_settings():
    before = sage_ffembed.configure()
    yield
    sage_ffembed.configure(**before)


@pytest.fixture
def no_collection():
    """Sage corrupts PARI's heap if another thread collects the garbage of earlier tests."""
    gc.disable()
    yield
    gc.enable()
