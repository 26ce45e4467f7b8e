"""How long a cancel takes inside one huge field: from the command's start until the runner has let go."""

import json
import os
import subprocess
import time

from figures import SCREE, TURNS, Figure

FIELDS = {
    "200,000² streamed": "{size: 200000, outputs: []}",
    "8192² spectral": "{size: 8192, field: spectral, outputs: []}",
    "3840×2160 mountain": "{size: 2048, view: {kind: mountain, resolution: 3840x2160}, outputs: png}",
}


def figures(folder):
    def scree(*words):
        return subprocess.check_output([SCREE, *words], cwd=folder, stderr=subprocess.DEVNULL, text=True,
                                       env=os.environ | {"SCREE_STATE": str(folder / "state")}).strip()

    for name, profile in FIELDS.items():
        (folder / "huge.yaml").write_text(profile)
        seconds = []
        for turn in range(TURNS):
            number = scree("submit", "huge.yaml", "--sweep", f"seed={100 * turn}..{100 * turn + 99}")
            time.sleep(0.5 + 0.17 * turn)
            assert json.loads(scree("queue", number, "--json"))[0]["state"] == "running"
            start = time.perf_counter()
            scree("queue", "cancel", number)
            seconds.append(time.perf_counter() - start)
        yield Figure(f"cancelling {name}, at worst", max(seconds), " s", 1)
