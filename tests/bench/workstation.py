"""The workstation in a pseudo-terminal of 160×48: from a key to the last byte of its frame, the bytes beside chafa's,
and playback on a slow link. Under tests/peers/with-sshd that link goes through ssh."""

import fcntl
import os
import select
import shlex
import struct
import subprocess
import termios
import time
from statistics import median

from figures import SCREE, Figure

COLUMNS, ROWS = 160, 48
TURNS = 21
LEAST_PICTURE = 10_000  # bytes
QUIET = 0.02  # seconds that end a frame
LINK = 1e6 / 8  # bytes a second
ASKED, REPLY, LEFT = b"\x1b[6n", b"\x1b[1;1R", b"\x1b[?1049l"

VIEWS = {"map": 16, "relief": 16, "mountain": 50}  # and their targets in milliseconds
BATCH = "{size: 2048, frames: 100000, field: {evolve: 1000}, outputs: []}"
FILM = "{size: 1600x900, frames: 64, field: {evolve: 4, wind: [2, 0]}, view: relief}"


def environment(folder):
    return dict(PATH=os.environ["PATH"], TERM="xterm-256color", LANG="C.UTF-8", SCREE_STATE=str(folder / "state"))


class Workstation:
    """In full screen, on a folder that holds one profile."""

    def __init__(self, folder, profile, ssh=None, **variables):
        (folder / "bench.yaml").write_text(profile)
        self.master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", ROWS, COLUMNS, 0, 0))
        settings = (f"{name}={value}" for name, value in (environment(folder) | variables).items())
        command = ["env", "-i", *settings, SCREE, str(folder)]
        if ssh:
            command = ["ssh", "-tt", "-F", ssh, "testhost", shlex.join(command)]
        self.process = subprocess.Popen(["setsid", "--ctty", *command], stdin=slave, stdout=slave, stderr=slave)
        os.close(slave)
        self.press(b"")
        self.crawl(b"f", 0.5, rate=1e9)

    def press(self, key):
        """The seconds until a picture's last byte, and the bytes. The top bar's few bytes are not a picture."""
        start = end = time.perf_counter()
        os.write(self.master, key)
        size = 0
        while select.select([self.master], [], [], 60 if size < LEAST_PICTURE else QUIET)[0]:
            size += len(os.read(self.master, 1 << 16))
            end = time.perf_counter()
        return end - start, size

    def crawl(self, key, seconds, rate=LINK):
        """Reads at the link's rate, and replies as a terminal does, until the time is up or the screen is left. Returns
        the seconds that it took, and the frames."""
        start, frames, tail = time.perf_counter(), 0, b""
        os.write(self.master, key)
        while time.perf_counter() < start + seconds and LEFT not in tail:
            if select.select([self.master], [], [], 0.01)[0]:
                more = os.read(self.master, 1500)
                time.sleep(len(more) / rate)
                if ASKED in tail[1 - len(ASKED):] + more:
                    os.write(self.master, REPLY)
                    frames += 1
                tail = tail[-len(LEFT):] + more
        return time.perf_counter() - start, frames

    def close(self):
        os.close(self.master)
        self.process.wait()


def panning(folder, view):
    """The median milliseconds and bytes. A pan makes the plan and the picture anew, as an edit does."""
    workstation = Workstation(folder, f"{{size: 1600x900, view: {view}}}")
    seconds, sizes = zip(*(workstation.press(b"l") for _ in range(TURNS)))
    workstation.close()
    return 1000 * median(seconds), median(sizes)


def chafa_bytes(folder, view):
    rows = ROWS - 5  # the bars, the border and the caption
    subprocess.run([SCREE, "run", "bench.yaml", "outputs=png", "-o", view], cwd=folder, check=True, capture_output=True)
    command = ["chafa", "-f", "symbols", "-c", "240", "--symbols", "vhalf", "-s", f"{COLUMNS - 2}x{rows}"]
    return len(subprocess.check_output([*command, folder / view / "picture.png"], env=environment(folder)))


def slow_link(folder, mode):
    ssh = os.environ.get("TEST_SSH_CONFIG")
    waits, rates = [], []
    for turn in range(5):
        workstation = Workstation(folder, FILM, ssh, SCREE_COLOR=mode)
        seconds, frames = workstation.crawl(b" ", 4 + 0.13 * turn)
        rates.append(frames / seconds)
        waits.append(workstation.crawl(b"q", 60)[0])
        workstation.close()
    link = f"1 Mbit/s{' in ssh' if ssh else ''}, {mode}"
    return Figure(f"q at {link}, {median(rates):.1f} frames/s", max(waits), " s at worst", 1)


def figures(folder):
    def scree(*words):
        return subprocess.check_output([SCREE, *words], cwd=folder, env=environment(folder), text=True,
                                       stderr=subprocess.DEVNULL).strip()

    for view, target in VIEWS.items():
        milliseconds, size = panning(folder, view)
        yield Figure(f"key to frame, {view}", milliseconds, " ms", target)
        yield Figure(f"{size / 1000:.0f} kB a frame, {view}", size / chafa_bytes(folder, view), "× chafa's", 2)
    (folder / "endless.yaml").write_text(BATCH)
    job = scree("submit", "endless.yaml")
    try:
        for view, target in VIEWS.items():
            yield Figure(f"key to frame, {view}, beside a batch", panning(folder, view)[0], " ms", target)
        assert '"running"' in scree("queue", job, "--json")
    finally:
        scree("queue", "cancel", job)
    for mode in "256", "truecolor":
        yield slow_link(folder, mode)
