#!/usr/bin/env python3
"""Usage: make_inputs.py FOLDER. Copies the inputs of the benchmark out of public packages, the same on every run."""

import ast
import fnmatch
import json
import random
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

Files = Iterator[tuple[str, bytes]]


def output(*command: str) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def from_debian(packages: list[str], pattern: str) -> Files:
    listed = fnmatch.filter(output("dpkg", "-L", *packages).splitlines(), pattern)
    for path in sorted({Path(line).resolve() for line in listed}):
        yield path.name, path.read_bytes()


def from_npm(package: str, pattern: str) -> Files:
    with tempfile.TemporaryDirectory() as folder:
        name = output("npm", "pack", "--silent", "--pack-destination", folder, package).strip()
        with tarfile.open(Path(folder, name)) as archive:
            for member in sorted(fnmatch.filter(archive.getnames(), f"package/{pattern}")):
                if file := archive.extractfile(member):
                    yield Path(member).name, file.read()


def python() -> Files:
    """The top level of the standard library, as far as it is Python 3.8."""
    for name, text in from_debian(["libpython3.11-minimal", "libpython3.11-stdlib"], "/usr/lib/python3.11/*.py"):
        if Path("/usr/lib/python3.11", name).exists() and name != "__init__.py":
            try:
                ast.parse(text, feature_version=(3, 8))
            except SyntaxError:
                continue
            yield name, text


def javascript() -> Files:
    yield from from_npm("jquery@3.8.0", "dist/jquery.js")
    yield from from_npm("acorn@8.19.2", "dist/acorn.js")
    yield from from_npm("undici@6.29.2", "lib/[!l]*.js")


def minified() -> Files:
    yield from from_npm("jquery@3.8.0", "dist/jquery.min.js")
    yield from from_npm("d3-array@3.2.5", "dist/*.min.js")
    yield from from_npm("d3-shape@3.2.1", "dist/*.min.js")
    yield from from_npm("preact@10.29.8", "dist/preact.umd.js")


def java() -> Files:
    archive = next(line for line in output("dpkg", "-L", "openjdk-17-source").splitlines() if line.endswith("src.zip"))
    with zipfile.ZipFile(archive) as sources:
        names = sorted(fnmatch.filter(sources.namelist(), "java.base/*.java"))
        for name in random.Random("java").sample(names, 200):
            yield Path(name).name, sources.read(name)


def manifests() -> Files:
    """Those of the benchmark's own dependencies, as their authors wrote them."""
    manifest = str(Path(__file__).with_name("Cargo.toml"))
    metadata = json.loads(output("cargo", "metadata", "--locked", "--format-version=1", "--manifest-path", manifest))
    for package in metadata["packages"]:
        original = Path(package["manifest_path"] + ".orig")
        if original.exists():
            yield f"{package['name']}.toml", original.read_bytes()


def json_file(name: str) -> Callable[[], Files]:
    return lambda: from_debian(["golang-github-valyala-fastjson-dev"], f"*/testdata/{name}.json")


INPUTS: dict[str, Callable[[], Files]] = {
    "python": python,
    "javascript": javascript,
    "minified": minified,
    "typescript": lambda: from_npm("typescript@5.9.3", "lib/typescript.js"),
    "java": java,
    "lua": lambda: from_debian(["lua-penlight", "luarocks"], "*.lua"),
    "graphql": lambda: from_npm("@octokit/graphql-schema@15.26.0", "schema.graphql"),
    "manifests": manifests,
    **{name: json_file(name) for name in ["twitter", "citm_catalog", "canada", "small"]},
}


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name, files in INPUTS.items():
        folder = Path(sys.argv[1], name)
        if not folder.exists():
            found = list(files())
            folder.mkdir(parents=True)
            for number, (file, text) in enumerate(found):
                (folder / f"{number:03}-{file}").write_bytes(text)


if __name__ == "__main__":
    main()
