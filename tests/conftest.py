import random

import pytest

import sage_ehom  # noqa: F401  (starts Sage)


@pytest.fixture
def rng(request):
    """A random generator seeded by the name of the test."""
    return random.Random(request.node.name)
