import pytest

from tests.stand_in import stand_in


@pytest.fixture
def provider():
    with stand_in() as server:
        yield server
