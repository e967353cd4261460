#!/usr/bin/env python3
"""Usage: make_inputs.py FOLDER. Writes the inputs of the benchmark, the same on every run.

The Lua files are copies of those of Debian's lua-penlight and luarocks, and the Java files are a sample of
java.base in its openjdk-17-source.
"""

import json
import random
import subprocess
import sys
import zipfile
from pathlib import Path

SIZE = 2_000_000
LATIN = "abcdefghijklmnopqrstuvwxyz"
KANA = [chr(c) for c in range(0x3041, 0x3097)] + [chr(c) for c in range(0x4E00, 0x4F00)]
RARE = ["é", "ü", "Ж", "😀", "🎉", "\n", '"', "\\", "\t", "\x01"]


def word(rng):
    return "".join(rng.choices(LATIN, k=rng.randint(2, 9)))


def prose(rng, parts):
    def part():
        roll = rng.random()
        if roll < 0.45:
            return "".join(rng.choices(KANA, k=rng.randint(2, 12)))
        return word(rng) if roll < 0.9 else rng.choice(RARE)

    return " ".join(part() for _ in range(rng.randint(1, parts)))


def post(rng):
    """String-heavy, with non-ASCII text and escapes."""
    ident = rng.getrandbits(59)
    return {
        "id": ident,
        "id_text": str(ident),
        "posted_at": f"2020-{rng.randint(1, 12):02}-{rng.randint(1, 28):02} {rng.randint(0, 23):02}:00:00 +0000",
        "body": prose(rng, 30),
        "client": f'<a href="/apps/{word(rng)}/{word(rng)}" rel="nofollow">{word(rng)}</a>',
        "in_reply_to_post": rng.choice([None, None, rng.getrandbits(59)]),
        "author": {
            "handle": word(rng),
            "display_name": prose(rng, 2),
            "biography": prose(rng, 20),
            "picture_path": "/pictures/" + "/".join(word(rng) for _ in range(7)) + ".png",
            "background_colour": f"{rng.getrandbits(24):06X}",
            "follower_count": rng.randint(0, 9999),
            "is_verified": rng.random() < 0.1,
            "time_zone": rng.choice([None, word(rng)]),
        },
        "tags": [word(rng) for _ in range(rng.randint(0, 3))],
        "is_pinned": rng.random() < 0.1,
        "language": rng.choice(["ja", "en"]),
    }


def show(rng):
    """Object-heavy: short keys, integers, and mostly indentation."""

    def ident():
        return rng.randint(10**8, 10**9 - 1)

    return {
        "id": ident(),
        "title": rng.choice([None, word(rng)]),
        "poster": None,
        "tariffs": [
            {"cents": rng.randint(10, 900) * 100, "audienceGroupId": ident(), "sectionId": ident()}
            for _ in range(rng.randint(1, 5))
        ],
        "sections": [
            {"rows": [{"rowId": ident(), "blocked": []} for _ in range(rng.randint(1, 16))], "sectionId": ident()}
            for _ in range(rng.randint(1, 5))
        ],
        "startsAt": rng.randint(10**12, 2 * 10**12),
        "venue": word(rng).upper(),
    }


def ring(rng):
    """Number-heavy: pairs of long decimals."""
    return [[rng.uniform(-140, -50), rng.uniform(40, 85)] for _ in range(rng.randint(5, 230))]


def write(path, make, **style):
    rng = random.Random(path.name)

    def dump(records):
        return json.dumps({"records": records}, ensure_ascii=False, **style).encode()

    records, size = [], 0
    while size < SIZE:
        records.append(make(rng))
        size += len(dump(records[-1:])) - len(dump([]))
    path.write_bytes(dump(records))


def graphql(rng):
    """A documented type, an enum and a query."""

    def name():
        return word(rng) + word(rng).title()

    def kind():
        return rng.choice(["String", "Int!", "ID!", "Boolean", f"[{name().title()}!]!", name().title()])

    def field():
        about = " ".join(word(rng) for _ in range(rng.randint(2, 12)))
        arguments = ", ".join(f"{word(rng)}: {kind()}" for _ in range(rng.choice([0, 0, 1, 3])))
        return f'  """{about}"""\n  {name()}{f"({arguments})" if arguments else ""}: {kind()}\n'

    def selection(depth):
        def one():
            arguments = rng.choice(["", "", f"(first: {rng.randint(1, 99)})", f'(id: $id, name: "{word(rng)}")'])
            inner = " " + selection(depth + 1) if depth < 4 and rng.random() < 0.3 else ""
            return "  " * depth + name() + arguments + inner + "\n"

        return "{\n" + "".join(one() for _ in range(rng.randint(1, 5))) + "  " * (depth - 1) + "}"

    fields = "".join(field() for _ in range(rng.randint(2, 10)))
    values = "".join(f"  {name().upper()}\n" for _ in range(rng.randint(2, 6)))
    return (
        f"type {name().title()} implements Node {{\n{fields}}}\n\nenum {name().title()} {{\n{values}}}\n\n"
        f"# {word(rng)} {word(rng)}\nquery {name().title()}($id: ID!) {selection(1)}\n\n"
    )


def installed(packages: list[str], end: str) -> list[Path]:
    listed = subprocess.run(["dpkg", "-L", *packages], capture_output=True, text=True, check=True)
    return sorted({Path(line).resolve() for line in listed.stdout.splitlines() if line.endswith(end)})


def copy_java(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    with zipfile.ZipFile(installed(["openjdk-17-source"], "src.zip")[0]) as sources:
        names = sorted(name for name in sources.namelist() if name.startswith("java.base/") and name.endswith(".java"))
        for number, name in enumerate(random.Random("java").sample(names, 200)):
            (folder / f"{number:03}-{Path(name).name}").write_bytes(sources.read(name))


def copy_lua(folder):
    folder.mkdir(exist_ok=True)
    for number, file in enumerate(installed(["lua-penlight", "luarocks"], ".lua")):
        (folder / f"{number:03}-{file.name}").write_bytes(file.read_bytes())


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    write(folder / "strings.json", post, indent=2)
    write(folder / "objects.json", show, indent=4)
    write(folder / "numbers.json", ring, separators=(",", ":"))
    tiny = '{"id": 4711, "name": "Ada Lovelace", "tags": ["maths", "engines"], "active": true, "score": 98.625 }'
    (folder / "tiny.json").write_text(tiny)
    rng = random.Random("graphql")
    (folder / "mixed.graphql").write_text("".join(graphql(rng) for _ in range(400)))
    copy_lua(folder / "lua")
    copy_java(folder / "java")


if __name__ == "__main__":
    main()
