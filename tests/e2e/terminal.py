"""A real terminal for tests: a shell in a tmux server of its own, whose screen can be read with its colours."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import time
import unicodedata
from collections import namedtuple
from pathlib import Path

PATIENCE = 60  # seconds; only a failing test waits this long

# A colour is None for the terminal's own, an index, or (red, green, blue).
Cell = namedtuple("Cell", "text foreground background reverse")


def wait_until(condition, describe=lambda: "it never came true"):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, describe()
        time.sleep(0.01)
    return value


def _has_ended(process):
    try:
        return "(zombie)" in Path(f"/proc/{process}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


def _apply(pen, parameters):
    codes = (int(code or 0) for code in parameters.split(";"))
    for code in codes:
        layer = "foreground" if code // 10 in (3, 9) else "background"
        if code == 0:
            pen = Cell("", None, None, False)
        elif code in (7, 27):
            pen = pen._replace(reverse=code == 7)
        elif code in (38, 48):
            pen = pen._replace(**{layer: next(codes) if next(codes) == 5 else (next(codes), next(codes), next(codes))})
        elif code in (39, 49):
            pen = pen._replace(**{layer: None})
        elif code >= 30:
            pen = pen._replace(**{layer: code % 10 + (8 if code >= 90 else 0)})
    return pen


class Screen:
    """Rows of cells, from text with SGR sequences. A wide character is followed by an empty cell."""

    def __init__(self, text):
        pen = Cell("", None, None, False)
        self.rows = []
        for line in text.removesuffix("\n").split("\n"):
            row = []
            for parameters, character in re.findall(r"\x1b\[([\d;]*)m|(.)", line):
                if not character:
                    pen = _apply(pen, parameters)
                    continue
                row.append(pen._replace(text=character))
                if unicodedata.east_asian_width(character) in "WF":
                    row.append(pen)
            self.rows.append(row)
        self.lines = ["".join(cell.text for cell in row) for row in self.rows]

    def __str__(self):
        return "\n".join(self.lines)

    def __contains__(self, text):
        return text in str(self)

    def pixels(self):
        """The colours of the picture in half blocks, by row."""
        pixels = []
        for row in self.rows:
            cells = [cell for cell in row if cell.text in ("▀", "▄") or cell.background is not None]
            pixels.append([cell.foreground if cell.text == "▀" else cell.background for cell in cells])
            pixels.append([cell.foreground if cell.text == "▄" else cell.background for cell in cells])
        return [row for row in pixels if any(colour is not None for colour in row)]

    def colours(self):
        return {colour for row in self.pixels() for colour in row}


class Terminal:
    def __init__(self, directory, columns=80, rows=24):
        self._folder = Path(tempfile.mkdtemp(prefix="tmux"))  # a socket's path must be short
        self._environment = dict(PATH=os.environ["PATH"], LANG="C.UTF-8", HOME=str(directory), PS1="$ ", HISTFILE="")
        for name in "ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS":  # a report on the screen would be painted over
            self._environment[name] = f"{os.environ.get(name, '')}:log_path={self._folder}/report"
        shell = ["env", "TERM=tmux-256color", "bash", "--norc", "--noediting"]
        self.tmux("new-session", "-d", "-x", columns, "-y", rows, "-c", directory, *shell)
        self.wait_for("$")
        self.device = self.ask("pane_tty")

    def tmux(self, *words):
        command = ["tmux", "-u", "-f", os.devnull, "-S", self._folder / "socket", *words]
        return subprocess.check_output([str(word) for word in command], env=self._environment, text=True)

    def close(self):
        """Hangs up, as a dropped connection does. Fails if the program outlives that, or a sanitizer has spoken."""
        if not self._folder.exists():
            return
        program = self.foreground()
        self.tmux("kill-server")
        try:
            wait_until(lambda: not program or _has_ended(program), lambda: f"process {program} outlived its terminal")
            reports = "".join(path.read_text() for path in self._folder.glob("report*"))
            assert not reports, reports
        finally:
            shutil.rmtree(self._folder)

    def ask(self, variable):
        return self.tmux("display-message", "-p", f"#{{{variable}}}").strip()

    def press(self, *keys):
        """Keys have tmux's names: "j", "Down", "C-z"."""
        self.tmux("send-keys", *keys)

    def enter(self, line):
        self.tmux("send-keys", "-l", line + "\r")

    def start(self, *command, **variables):
        self.enter(shlex.join(["env", *(f"{name}={value}" for name, value in variables.items()), *map(str, command)]))

    def foreground(self):
        """The process that the shell has started, or None if the shell itself has the terminal."""
        shell = int(self.ask("pane_pid"))
        group = int(Path(f"/proc/{shell}/stat").read_text().rpartition(")")[2].split()[5])
        return group if group != shell else None

    def status(self):
        """Waits for the shell to have the terminal back, and returns the last command's exit status."""
        wait_until(lambda: not self.foreground(), lambda: f"still running:\n{self.capture()}")
        mark = time.monotonic_ns()
        self.enter(f"echo {mark}=$?.")
        return int(self.wait(lambda screen: re.search(rf"{mark}=(\d+)\.", str(screen)))[1])

    def resize(self, columns, rows):
        self.tmux("resize-window", "-x", columns, "-y", rows)

    def capture(self):
        return Screen(self.tmux("capture-pane", "-p", "-e", "-N"))

    def wait(self, condition):
        """Returns the first true value of condition(screen)."""
        return wait_until(lambda: condition(self.capture()), lambda: f"gave up at:\n{self.capture()}")

    def wait_for(self, *texts):
        """Returns the first screen that shows all the texts."""
        return self.wait(lambda screen: all(text in screen for text in texts) and screen)
