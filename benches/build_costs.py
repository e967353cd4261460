#!/usr/bin/env python3
"""Usage: build_costs.py [json|python|growth]... Measures what generating a parser costs, and prints Markdown.

It works on a copy of the repository, because it edits the grammars.
"""

import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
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
    """The seconds that it took, the seconds of processor time, and what it wrote to standard error."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run(command, cwd=cwd, env={**os.environ, **env}, capture_output=True, text=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(done.stderr)
    return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stderr


def json_crates(root):
    benches = root / "benches"
    run("cargo", "fetch", cwd=benches)

    def build(name, *flags):
        return run("cargo", "build", *flags, "-p", f"json-{name}", cwd=benches, CARGO_TARGET_DIR=str(root / "targets" / name))[0]

    def clean(name):
        shutil.rmtree(root / "targets" / name, ignore_errors=True)
        return build(name)

    def rebuild(name):
        file, old, new = EDITS[name]
        grammar = benches / "json" / name / file
        original = grammar.read_text()
        assert old in original
        # Some crates share a grammar, so the others' edits must be caught up with first.
        build(name)
        times = []
        for text in (original.replace(old, new), original):
            grammar.write_text(text)
            times.append(build(name))
        return statistics.mean(times)

    def size(name):
        build(name, "--release")
        run("strip", "-o", "stripped", f"targets/{name}/release/json-{name}", cwd=root)
        return (root / "stripped").stat().st_size

    def in_turns(measure, rounds, rival):
        """Each crate's median time, and the median of its rounds' ratios to the rival's."""
        times = [{name: measure(name) for name in EDITS} for _ in range(rounds)]
        return {
            name: [statistics.median(one[name] / (one[rival] if is_ratio else 1) for one in times) for is_ratio in (False, True)]
            for name in EDITS
        }

    cleans, rebuilds = in_turns(clean, 5, "lelwel"), in_turns(rebuild, 15, "peg")
    print("| JSON parser | Clean debug build, s | To lelwel's | Rebuild, s | To peg's | Binary, +KiB |\n|---|--:|--:|--:|--:|--:|")
    sizes = {name: size(name) for name in EDITS}
    for name in EDITS:
        times = "{:.1f} | {:.2f} | {:.2f} | {:.2f}".format(*cleans[name], *rebuilds[name])
        print(f"| {name} | {times} | {(sizes[name] - sizes['baseline']) / 1024:.0f} |", flush=True)


def macro_crate(root, grammar, count=21):
    """The median processor time for the macro to expand a grammar, and for rustc to check what it gives."""
    crate = root / "probe"
    (crate / "src").mkdir(parents=True, exist_ok=True)
    manifest = '[package]\nname = "probe"\nedition = "2024"\n[dependencies]\nll1 = { path = ".." }\n[workspace]\n'
    (crate / "Cargo.toml").write_text(manifest)
    (crate / "grammar.ll1").write_text(grammar)
    run("cargo", "build", "-p", "ll1-cli", cwd=root)
    run(root / "target/debug/ll1", "generate", "grammar.ll1", "-o", "src/generated.rs", cwd=crate)

    def check(source):
        (crate / "src/lib.rs").write_text(source)
        return run("cargo", "check", cwd=crate, CARGO_INCREMENTAL="0")[1]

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


def many_rules(count):
    """Statements that each have a keyword, a shared prefix and a list, in a tree of choices."""
    rules = ['skip r"\\s+"; token Name = r"[a-z_][a-z0-9_]*"; token Number = r"[0-9]+";', "pub r0 = r1*;"]
    for n in range(1, count):
        children = "".join(f" | r{child}" for child in range(10 * n - 8, 10 * n + 2) if child < count)
        rules.append(f'r{n} = "k{n}" Name "=" Number | "k{n}" "(" Name* % "," ")" "{{" r0 "}}"{children};')
    return "\n".join(rules)


def growth(root):
    run("cargo", "build", "-p", "ll1-cli", cwd=root)
    figures = []
    for count in (300, 3000):
        (root / "many.ll1").write_text(many_rules(count))
        seconds = min(run("target/debug/ll1", "generate", "many.ll1", "-o", "many.rs", cwd=root)[1] for _ in range(3))
        figures.append((seconds, (root / "many.rs").stat().st_size))
        print(f"{count} rules: {seconds:.2f} s, {figures[-1][1] / 1e6:.2f} MB of Rust", flush=True)
    time_ratio, size_ratio = (large / small for small, large in zip(*figures))
    print(f"Ten times the rules cost {time_ratio:.1f} times the time and {size_ratio:.1f} times the code.")


def main():
    parts = {"json": json_crates, "python": real_grammars, "growth": growth}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch).resolve() / "ll1"
        shutil.copytree(REPOSITORY, root, ignore=shutil.ignore_patterns("target", ".git"))
        for name in sys.argv[1:] or parts:
            parts[name](root)


if __name__ == "__main__":
    main()
