#!/usr/bin/env python3
"""Packs a built zeroin into its release archive, with the licences of all crates in it. release.sh calls this."""

from __future__ import annotations

import argparse
import hashlib
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
PREFACE = """zeroin contains these crates. The folder of each holds the licence files that it comes with.
The text of the GPL is in LICENSE, beside this folder.
It also contains Rust's standard library, which is licensed under MIT OR Apache-2.0.

"""


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8"
    ).stdout


def linked_crates(target: str) -> list[dict[str, Any]]:
    """The metadata of each crate whose code is in the program for `target`."""
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]
    return [crate for crate in crates if (crate["name"], f"v{crate['version']}") in linked]


def copy_licences(crates: list[dict[str, Any]], folder: Path) -> None:
    index = PREFACE
    for crate in crates:
        name = f"{crate['name']}-{crate['version']}"
        index += f"{name}: {crate['license']}, {crate['repository']}\n"
        for file in Path(crate["manifest_path"]).parent.iterdir():
            if LICENCE_FILE.match(file.name) and file.is_file():
                (folder / name).mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, folder / name / file.name)
    (folder / "README.txt").write_text(index, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", help="the target triple")
    parser.add_argument("program", type=Path, help="the program that was built for it")
    parser.add_argument("folder", type=Path, help="where the archive goes; its SHA256SUMS is written anew")
    args = parser.parse_args()
    crates = linked_crates(args.target)
    release = next(f"zeroin-{crate['version']}" for crate in crates if crate["name"] == "zeroin")
    # `cargo binstall` looks for an archive of this name, and for a folder of the same name in it.
    name = f"{release}-{args.target}"
    with tempfile.TemporaryDirectory() as staging:
        inside = Path(staging, name)
        copy_licences([crate for crate in crates if crate["name"] != "zeroin"], inside / "licences")
        for file in (args.program, ROOT / "README.md", ROOT / "CHANGELOG.md", ROOT / "LICENSE"):
            shutil.copy(file, inside)
        kind = "zip" if args.program.suffix == ".exe" else "gztar"
        shutil.make_archive(str(args.folder.resolve() / name), kind, staging, name, owner="root", group="root")
    archives = sorted(file for file in args.folder.glob(f"{release}-*") if file.is_file())
    sums = "".join(f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in archives)
    (args.folder / "SHA256SUMS").write_text(sums, encoding="utf-8")


if __name__ == "__main__":
    main()
