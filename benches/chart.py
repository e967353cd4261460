#!/usr/bin/env python3
"""Usage: chart.py. Draws docs/speed.svg from the ratios in docs/performance.md."""

from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
# The first three cells of a row of the table, and what the chart calls it.
ROWS = {
    ("Python tree", "ruff", "python"): "Python tree, beside ruff",
    ("Python values", "ruff", "python"): "Python values, beside ruff",
    ("Python tree, one slip", "ruff", "python"): "Python with a slip, beside ruff",
    ("JavaScript tree", "oxc", "javascript"): "JavaScript tree, beside oxc",
    ("JavaScript tree", "oxc", "minified"): "The same, minified",
    ("TOML values", "toml's `DeTable`", "manifests"): "TOML values, beside toml",
    ("JSON values", "hand-written", "twitter"): "JSON values, beside hand-written",
    ("JSON values", "winnow", "twitter"): "JSON values, beside winnow",
}
LEFT, WIDTH, TOP, ROW = 240, 380, 36, 26


def main() -> None:
    lines = (DOCS / "performance.md").read_text().splitlines()
    table = {tuple(cells[:3]): cells[-1] for line in lines if (cells := line.strip("| ").split(" | "))}
    ratios = {name: float(table[row]) for row, name in ROWS.items()}
    scale, bottom = WIDTH / max(ratios.values()), TOP + ROW * len(ratios)
    level = round(LEFT + scale)
    parts = [
        '<text x="12" y="22" font-weight="bold">The speed of ll1 over that of each rival, on real files</text>',
        f'<path d="M{level} {TOP - 4}V{bottom + 4}" stroke="#64748b" stroke-dasharray="3"/>',
        f'<text x="{level}" y="{bottom + 18}" text-anchor="middle">as fast</text>',
    ]
    for index, (name, ratio) in enumerate(ratios.items()):
        y, width = TOP + ROW * index, round(scale * ratio)
        parts.append(f'<text x="{LEFT - 8}" y="{y + 16}" text-anchor="end">{name}</text>')
        parts.append(f'<rect x="{LEFT}" y="{y + 2}" width="{width}" height="{ROW - 6}" fill="#c2410c"/>')
        parts.append(f'<text x="{LEFT + width - 6}" y="{y + 16}" text-anchor="end" fill="#fff">{ratio:.2f}</text>')
    size = f'width="{LEFT + WIDTH + 16}" height="{bottom + 28}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13" fill="#1e293b">'
    (DOCS / "speed.svg").write_text("\n".join([head, f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"]))


if __name__ == "__main__":
    main()
