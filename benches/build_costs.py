#!/usr/bin/env python3
"""Usage: build_costs.py [clean|json|python|java|growth]... Measures what generating a parser costs, and prints Markdown.

Every time is processor time, user and system. It works on a copy of the repository, because it edits the grammars.
"""

import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
JSON_GRAMMAR = "../../../examples/json/json.ll1"
# Each crate's grammar, and a small real change to it: a bare `touch` lets generators and rustc skip their work.
EDITS = {
    "baseline": ("src/lib.rs", '"null"', '"nill"'),
    "peg": ("src/lib.rs", '"null"', '"nill"'),
    "lelwel": ("src/json.llw", "Str ':'", "Str ','"),
    "ll1": (JSON_GRAMMAR, '"null"', '"nill"'),
    "ll1-macro": (JSON_GRAMMAR, '"null"', '"nill"'),
    "ll1-small": (JSON_GRAMMAR, '"null"', '"nill"'),
}


def run(*command, cwd, **env):
    """The seconds of processor time that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=cwd, env={**os.environ, **env}, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(done.stderr)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def generate(root, grammar, output):
    run("cargo", "build", "-p", "ll1-cli", cwd=root)
    return run(root / "target/debug/ll1", "generate", grammar, "-o", output, cwd=root)


def build(root, name, *flags):
    target = str(root / "targets" / name)
    return run("cargo", "build", *flags, "-p", f"json-{name}", cwd=root / "benches", CARGO_TARGET_DIR=target)


def in_turns(measure, names, rounds, rivals):
    """For each crate, cells with its median time, and with the median of its rounds' ratios to each rival's."""
    times = [{name: measure(name) for name in names} for _ in range(rounds)]

    def cells(name):
        ratios = [statistics.median(one[name] / one[rival] for one in times) for rival in rivals]
        return " | ".join(f"{figure:.2f}" for figure in [statistics.median(one[name] for one in times), *ratios])

    return {name: cells(name) for name in names}


def add_committed_crate(root):
    """Makes `ll1-committed`, which is `ll1` with the command's output in place of the build script."""
    crate = root / "benches/json/ll1-committed"
    shutil.copytree(crate.with_name("ll1"), crate, ignore=shutil.ignore_patterns("build.rs"))
    for file, old, new in (
        ("Cargo.toml", '"json-ll1"', '"json-ll1-committed"'),
        ("Cargo.toml", "[build-dependencies]\nll1-generator.workspace = true\n", ""),
        ("src/lib.rs", 'll1::include_grammar!("json")', 'include!("json.rs")'),
        ("src/main.rs", "json_ll1", "json_ll1_committed"),
    ):
        text = (crate / file).read_text()
        assert old in text
        (crate / file).write_text(text.replace(old, new))
    generate(root, crate / JSON_GRAMMAR, crate / "src/json.rs")


def clean_builds(root):
    add_committed_crate(root)
    run("cargo", "fetch", cwd=root / "benches")

    def clean(name):
        shutil.rmtree(root / "targets" / name, ignore_errors=True)
        return build(root, name)

    # Each of ours comes right after its rival, since the machine's speed may drift.
    names = ("baseline", "peg", "ll1-committed", "pest", "ll1-macro", "lelwel", "ll1")
    print("| JSON parser | Clean debug build, s | To peg's | To pest's |\n|---|--:|--:|--:|")
    for name, cells in in_turns(clean, names, 5, ("peg", "pest")).items():
        print(f"| {name} | {cells} |", flush=True)


def rebuilds_and_sizes(root):
    def rebuild(name):
        file, old, new = EDITS[name]
        grammar = root / "benches/json" / name / file
        original = grammar.read_text()
        assert old in original
        # Some crates share a grammar, so the others' edits must be caught up with first.
        build(root, name)
        times = []
        for text in (original.replace(old, new), original):
            grammar.write_text(text)
            times.append(build(root, name))
        return statistics.mean(times)

    def size(name):
        build(root, name, "--release")
        run("strip", "-o", "stripped", f"targets/{name}/release/json-{name}", cwd=root)
        return (root / "stripped").stat().st_size

    rebuilds, sizes = in_turns(rebuild, EDITS, 15, ("peg",)), {name: size(name) for name in EDITS}
    print("| JSON parser | Rebuild, s | To peg's | Binary, +KiB |\n|---|--:|--:|--:|")
    for name in EDITS:
        print(f"| {name} | {rebuilds[name]} | {(sizes[name] - sizes['baseline']) / 1024:.0f} |", flush=True)


def macro_crate(root, grammar, count=21):
    """The median processor time for the macro to expand a grammar, and for rustc to check what it gives."""
    crate = root / "probe"
    (crate / "src").mkdir(parents=True, exist_ok=True)
    manifest = '[package]\nname = "probe"\nedition = "2024"\n[dependencies]\nll1 = { path = ".." }\n[workspace]\n'
    (crate / "Cargo.toml").write_text(manifest)
    (crate / "grammar.ll1").write_text(grammar)
    generate(root, crate / "grammar.ll1", crate / "src/generated.rs")

    def check(source):
        (crate / "src/lib.rs").write_text(source)
        return run("cargo", "check", cwd=crate, CARGO_INCREMENTAL="0")

    sources = ("", 'include!("generated.rs");', 'll1::ll1_grammar!("grammar.ll1");')
    check("")
    # In turns, since each figure is a difference and the machine's speed may drift.
    rounds = [[check(source) for source in sources] for _ in range(count)]
    expand = statistics.median(by_macro - generated for _, generated, by_macro in rounds)
    return expand, statistics.median(generated - empty for empty, generated, _ in rounds)


def real_grammars(root):
    for name, rounds in (("python", 21), ("sql", 5), ("java", 5)):
        expand, check = macro_crate(root, (root / f"examples/{name}/{name}.ll1").read_text(), rounds)
        print(f"{name}.ll1 expands in {expand:.2f} s, and rustc checks the output in {check:.2f} s.", flush=True)


def java_release(root):
    def build_example():
        run("cargo", "clean", "--release", "-p", "example-java", cwd=root)
        return run("cargo", "build", "--release", "-p", "example-java", cwd=root)

    # The first builds its dependencies too.
    build_example()
    seconds = statistics.median(build_example() for _ in range(3))
    print(f"With its dependencies built, the Java example takes {seconds:.1f} s to build in release mode.", flush=True)


def many_rules(count):
    """Statements that each have a keyword, a shared prefix and a list, in a tree of choices."""
    rules = ['skip r"\\s+"; token Name = r"[a-z_][a-z0-9_]*"; token Number = r"[0-9]+";', "pub r0 = r1*;"]
    for n in range(1, count):
        children = "".join(f" | r{child}" for child in range(10 * n - 8, 10 * n + 2) if child < count)
        rules.append(f'r{n} = "k{n}" Name "=" Number | "k{n}" "(" Name* % "," ")" "{{" r0 "}}"{children};')
    return "\n".join(rules)


def growth(root):
    figures = []
    for count in (300, 3000):
        (root / "many.ll1").write_text(many_rules(count))
        seconds = min(generate(root, "many.ll1", "many.rs") for _ in range(3))
        figures.append((seconds, (root / "many.rs").stat().st_size))
        print(f"{count} rules: {seconds:.2f} s, {figures[-1][1] / 1e6:.2f} MB of Rust", flush=True)
    time_ratio, size_ratio = (large / small for small, large in zip(*figures))
    print(f"Ten times the rules cost {time_ratio:.1f} times the time and {size_ratio:.1f} times the code.")


def main():
    parts = {
        "clean": clean_builds,
        "json": rebuilds_and_sizes,
        "python": real_grammars,
        "java": java_release,
        "growth": growth,
    }
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    # The copy must not build into the original's folder.
    os.environ.pop("CARGO_TARGET_DIR", None)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch).resolve() / "ll1"
        shutil.copytree(REPOSITORY, root, ignore=shutil.ignore_patterns("target", ".git"))
        for name in sys.argv[1:] or parts:
            parts[name](root)


if __name__ == "__main__":
    main()
