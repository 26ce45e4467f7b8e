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
from functools import cached_property, lru_cache
from pathlib import Path

PATIENCE = 60  # seconds; only a failing test waits this long

# A colour is None for the terminal's own, an index, or (red, green, blue).
Cell = namedtuple("Cell", "text foreground background reverse")


def wait_until(condition, describe=lambda: "it never came true"):
    """Returns the condition's first true value."""
    deadline, pause = time.monotonic() + PATIENCE, 0.005
    while not (value := condition()):
        assert time.monotonic() < deadline, describe()
        time.sleep(pause := min(1.5 * pause, 0.1))  # so that a busy machine is not made busier
    return value


def _has_ended(process):
    try:
        return "(zombie)" in Path(f"/proc/{process}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


@lru_cache(maxsize=None)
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
    """Text with SGR sequences."""

    def __init__(self, text, cursor=None):
        self._text = text.removesuffix("\n")
        self.lines = re.sub(r"\x1b\[[\d;]*m", "", self._text).split("\n")
        # The workstation ends each frame with the cursor in the bottom left corner.
        self.half_drawn = " 1 Profiles " in self.lines[0] and cursor != (0, len(self.lines) - 1)

    @cached_property
    def rows(self):
        """Of cells. A wide character is followed by an empty one."""
        pen, rows = Cell("", None, None, False), []
        for line in self._text.split("\n"):
            rows.append(row := [])
            for parameters, character in re.findall(r"\x1b\[([\d;]*)m|(.)", line):
                if not character:
                    pen = _apply(pen, parameters)
                    continue
                row.append(Cell(character, *pen[1:]))
                if unicodedata.east_asian_width(character) in "WF":
                    row.append(pen)
        return rows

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


def _quoted(word):
    return '"' + re.sub(r'[\x00-\x1f"$\\~]', lambda found: f"\\{ord(found[0]):03o}", str(word)) + '"'


class Terminal:
    """One client in control mode carries all commands, since a process for each would cost more than the program."""

    def __init__(self, directory, columns=80, rows=24):
        self._folder = Path(tempfile.mkdtemp(prefix="tmux"))  # a socket's path must be short
        self._environment = dict(PATH=os.environ["PATH"], LANG="C.UTF-8", HOME=str(directory), PS1="$ ", HISTFILE="")
        self._environment["NCURSES_GPM_TERMS"] = "none"  # with TERM=linux ncurses would load libgpm, which leaks
        for name in "ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS":  # a report on the screen would be painted over
            self._environment[name] = f"{os.environ.get(name, '')}:log_path={self._folder}/report"
        shell = ["env", "TERM=tmux-256color", "bash", "--norc", "--noediting"]
        command = ["tmux", "-u", "-f", os.devnull, "-S", self._folder / "socket", "-C", "new-session",
                   "-f", "no-output,ignore-size", "-x", str(columns), "-y", str(rows), "-c", directory, *shell]
        self._client = subprocess.Popen(command, env=self._environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._answer()
        self._last = None, None
        self.resize(columns, rows)
        self.wait_for("$")
        self.device = self.ask("pane_tty")

    def _answer(self):
        """What stands between the next %begin and its %end."""
        lines = iter(self._client.stdout)
        stamp = next(line for line in lines if line.startswith(b"%begin ")).removeprefix(b"%begin")
        text = b""
        while (line := next(lines)) != b"%end" + stamp:
            assert line != b"%error" + stamp, text
            text += line
        return text.decode()

    def _send(self, line):
        self._client.stdin.write(line.encode() + b"\n")
        self._client.stdin.flush()

    def tmux(self, *words):
        self._send(" ".join(map(_quoted, words)))
        return self._answer()

    def close(self):
        """Hangs up, as a dropped connection does. Fails if the program outlives that, or a sanitizer has spoken."""
        if not self._folder.exists():
            return
        program = self.foreground()
        self._client.communicate(b"kill-server\n", timeout=PATIENCE)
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

    def resize_and_wait(self, columns, rows):
        """tmux passes a new size on only a few times a second, and would skip those between."""
        self.resize(columns, rows)
        with open(os.open(self.device, os.O_RDONLY | os.O_NOCTTY)) as device:
            wait_until(lambda: os.get_terminal_size(device.fileno()) == (columns, rows))

    def wait_for_rest(self, seconds):
        """Until the program has gone that long without writing a byte, and without any of its threads waking."""
        process = Path(f"/proc/{self.foreground()}")

        def counts():
            files = [process / "io", *process.glob("task/*/status")]
            return [re.findall(r"(?:wchar|ctxt_switches|State):\s+(\w+)", file.read_text()) for file in files]

        def rests():
            before = counts()
            time.sleep(seconds)
            return before == counts() and all(thread[0] == "S" for thread in before[1:])

        wait_until(rests, lambda: f"never at rest: {counts()}")

    def capture(self):
        """The two commands are on one line, so that no output comes between them."""
        self._send('capture-pane -p -e -N ; display-message -p "#{cursor_x} #{cursor_y}"')
        text, cursor = self._answer(), self._answer()
        if (text, cursor) != self._last[0]:
            self._last = (text, cursor), Screen(text, tuple(map(int, cursor.split())))
        return self._last[1]

    def wait(self, condition):
        """Returns the first true value of condition(screen)."""
        return wait_until(lambda: not (screen := self.capture()).half_drawn and condition(screen),
                          lambda: f"gave up at:\n{self.capture()}")

    def wait_for(self, *texts):
        """Returns the first screen that shows all the texts."""
        return self.wait(lambda screen: all(text in screen for text in texts) and screen)
