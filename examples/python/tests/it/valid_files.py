"""Prints the path of each file of this Python's standard library that is UTF-8 and valid 3.8 syntax."""
import ast
import pathlib
import sysconfig
import warnings

warnings.simplefilter("ignore")
for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    if "site-packages" in path.parts:
        continue
    try:
        ast.parse(path.read_bytes().decode("utf-8-sig"), feature_version=(3, 8))
    except (SyntaxError, ValueError):
        continue
    print(path)
