"""Usage: gallery.py FOLDER

Makes the manual's pictures from the bundled profiles, and a screenshot of the workstation in tmux.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from terminal import Terminal

SCREE = os.environ["SCREE"]
LANDSCAPES = {
    "world": [],
    "valleys": ["window=[0,0,1024,576]"],
    "clouds": ["frame=3"],
    "planet": ["frame=9", "view.resolution=1280x720"],
    "forest": [],
    "dunes": [],
}
PAPER, INK = (20, 23, 28), (228, 231, 235)
THEME = [PAPER, (247, 105, 79), (92, 203, 120), (232, 205, 90), (79, 163, 247), (200, 139, 245), (95, 212, 224), INK]
CELL = 9, 18


def save(picture, path, width):
    picture.thumbnail((width, width), Image.LANCZOS)
    picture.convert("RGB").save(path, quality=84, method=6)


def made(scratch, name, *words):
    run = subprocess.check_output([SCREE, *words], cwd=scratch, text=True).splitlines()[-1]
    return Image.open(scratch / run / name)


def colour_of(colour, usual):
    return usual if colour is None else colour if isinstance(colour, tuple) else THEME[colour % 8]


def draw_cell(draw, font, x, y, cell):
    ink, paper = colour_of(cell.foreground, INK), colour_of(cell.background, PAPER)
    if cell.reverse:
        ink, paper = paper, ink
    right, middle, bottom = x + CELL[0] - 1, y + CELL[1] // 2, y + CELL[1] - 1
    draw.rectangle([x, y, right, bottom], paper)
    if cell.text in ("▀", "▄"):
        draw.rectangle([x, y, right, middle - 1] if cell.text == "▀" else [x, middle, right, bottom], ink)
    else:
        draw.text((x, y), cell.text, ink, font)


def screenshot(scratch, columns=150, rows=40):
    terminal = Terminal(scratch, columns, rows)
    try:
        terminal.tmux("set-option", "-s", "terminal-features", "*:RGB")
        terminal.start(SCREE, COLORTERM="truecolor")
        screen = terminal.wait_for("A mountain", "mountain · ", " ms ")
    finally:
        terminal.close()
    picture = Image.new("RGB", ((columns + 2) * CELL[0], (rows + 1) * CELL[1]), PAPER)
    draw, font = ImageDraw.Draw(picture), ImageFont.truetype("DejaVuSansMono.ttf", 15)
    for row, cells in enumerate(screen.rows):
        for column, cell in enumerate(cells):
            draw_cell(draw, font, (column + 1) * CELL[0], row * CELL[1] + CELL[1] // 2, cell)
    return picture


def main(folder):
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        save(screenshot(scratch), folder / "workstation.webp", 1400)
        for profile, keys in LANDSCAPES.items():
            save(made(scratch, "picture.png", "run", profile, "frame=0", "outputs=png", *keys), folder / f"{profile}.webp", 800)
        save(made(scratch, "sheet.png", "compare", "compare-smooth"), folder / "compare.webp", 900)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
