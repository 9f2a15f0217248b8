import pytest

import sage_ffembed  # loads Sage in a working order


@pytest.fixture(autouse=True)
def restore_settings():
    before = sage_ffembed.configure()
    yield
    sage_ffembed.configure(**before)
