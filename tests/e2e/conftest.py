import pytest

from program import Program


@pytest.fixture
def scree(tmp_path):
    program = Program(tmp_path)
    yield program
    program.close()
