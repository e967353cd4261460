#!/usr/bin/env python3
"""Usage: chart.py. Draws docs/speed.svg from the ratios in docs/performance.md."""

from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
RIVALS = ["hand-written", "winnow", "peg"]
LEFT, WIDTH, ROW = 110, 420, 20


def main():
    speeds = {}
    for line in (DOCS / "performance.md").read_text().splitlines():
        cells = [cell.strip() for cell in line.strip("|").split("|")]
        if len(cells) >= 6 and cells[1] in RIVALS and cells[2] != "tiny.json":
            speeds.setdefault(cells[2], {"ll1": 1.0})[cells[1]] = 1 / float(cells[5])
    top = max(speed for bars in speeds.values() for speed in bars.values())
    parts, y = [], 12
    for name, bars in speeds.items():
        y += ROW
        parts.append(f'<text x="{LEFT}" y="{y - 5}" font-weight="bold">{name}: speed, relative to ll1</text>')
        for parser, speed in bars.items():
            width, colour = round(WIDTH * speed / top), "#c2410c" if parser == "ll1" else "#94a3b8"
            parts.append(f'<text x="{LEFT - 8}" y="{y + 13}" text-anchor="end">{parser}</text>')
            parts.append(f'<rect x="{LEFT}" y="{y + 1}" width="{width}" height="{ROW - 4}" fill="{colour}"/>')
            parts.append(f'<text x="{LEFT + width + 6}" y="{y + 13}">{speed:.2f}</text>')
            y += ROW
        y += 8
    size = f'width="{LEFT + WIDTH + 60}" height="{y + 8}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13" fill="#1e293b">'
    (DOCS / "speed.svg").write_text("\n".join([head, f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"]))


if __name__ == "__main__":
    main()
