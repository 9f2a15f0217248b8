import pytest

import sage_ffembed as ff


@pytest.fixture(autouse=True)
def off_afterwards():
    yield
    ff.accelerate(False)
