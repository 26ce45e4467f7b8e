import signal

import pytest

from jobs import clear_queue
from program import Program
from terminal import Terminal

# A shell ignores SIGINT for a job in the background, and the programs that the tests start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)


@pytest.fixture
def scree(tmp_path):
    program = Program(tmp_path)
    yield program
    program.close()
    clear_queue(program)


@pytest.fixture
def terminal(scree):
    terminal = Terminal(scree.folder)
    yield terminal
    terminal.close()
