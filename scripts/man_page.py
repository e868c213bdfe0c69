#!/usr/bin/env python3
"""Writes the man page of sgn or sgn-plot from its help. If the program cannot run here, it says so and writes none."""
from __future__ import annotations

import argparse
import re
import subprocess
import sys
import textwrap
from pathlib import Path

PURPOSES = {"sgn": "simulate water waves with the Serre-Green-Naghdi equations",
            "sgn-plot": "draw the files that sgn writes"}

# A group's title, or "  -name argument   meaning", continued on lines that are indented further
ENTRY = re.compile(r"^(?P<title>\S.*):$|^  (?P<usage>\S+(?: \S+)*)(?P<text>.*(?:\n {3,}.*)*)", re.MULTILINE)


def help_of(*command: str | Path) -> str:
    return subprocess.run([*command, "--help"], check=True, capture_output=True, text=True, timeout=120).stdout


def escape(text: str) -> str:
    """Roff prints the result as it stands, so that a reader can search for options and copy commands."""
    special = {"\\": r"\e", "-": r"\-", "'": r"\(aq", "^": r"\(ha", "~": r"\(ti"}
    return re.sub(r"^\.", r"\\&.", "".join(special.get(letter, letter) for letter in text), flags=re.MULTILINE)


def filled(text: str) -> str:
    return escape(" ".join(text.split()))


def paragraph(text: str) -> str:
    """A paragraph of the help. The indented lines under a title are commands, and keep their layout."""
    title, _, rest = text.partition(":\n  ")
    if not rest:
        return f".PP\n{filled(text)}"
    return f".PP\n{filled(title)}:\n.PP\n.nf\n{escape(textwrap.dedent('  ' + rest))}\n.fi"


def options(helps: dict[str, str]) -> list[str]:
    """Each option once, under its group's title, with the commands that take it if that is not all of the group's."""
    groups: dict[str, dict[tuple[str, str], list[str]]] = {}
    for command, text in helps.items():
        title = command
        for entry in ENTRY.finditer(text):
            if entry["title"]:
                title = entry["title"]
            else:
                groups.setdefault(title, {}).setdefault((entry["usage"], filled(entry["text"])), []).append(command)
    lines = [".SH OPTIONS"]
    for title, entries in groups.items():
        takers = [command for command in helps if any(command in commands for commands in entries.values())]
        lines.append(f".SS {escape(title[0].upper() + title[1:])}")
        if len(helps) > 1:
            lines.append(f"For {', '.join(takers)}.")
        for (usage, meaning), commands in entries.items():
            only = "" if commands == takers else f" (only {', '.join(commands)})"
            lines += [".TP", rf"\fB{escape(usage)}\fR", meaning + only]
    return lines


def body_of_sgn(program: Path) -> list[str]:
    summary, usage, *rest = help_of(program).strip().split("\n\n")
    uses = [re.split(r" {2,}(?=[a-z])", line.strip(), maxsplit=1) for line in usage.splitlines()[1:]]
    helps = {command: help_of(program, command) for command in re.findall(r"^  sgn ([a-z]+)", usage, re.MULTILINE)}
    conventions = helps["run"].split("\n\n")[1]
    return [".SH SYNOPSIS", *(f".TP\n\\fB{filled(use[0])}\\fR\n{filled(''.join(use[1:]))}".strip() for use in uses),
            ".SH DESCRIPTION", filled(summary), *map(paragraph, [conventions, *rest]), *options(helps)]


def body_of_plotter(program: Path) -> list[str]:
    usage, summary, rest = help_of(program).split("\n\n", 2)
    return [".SH SYNOPSIS", filled(usage.removeprefix("usage:")), ".SH DESCRIPTION", filled(summary),
            *options({program.name: rest})]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("version")
    parser.add_argument("folder", type=Path, help="for the page")
    arguments = parser.parse_args()
    name = arguments.program.name
    page = arguments.folder / f"{name}.1"
    page.unlink(missing_ok=True)
    try:
        body = (body_of_sgn if name == "sgn" else body_of_plotter)(arguments.program)
    except (OSError, subprocess.SubprocessError) as error:
        print(f"There will be no man page for {name}, because its help could not be read: {error}", file=sys.stderr)
        return
    other, = set(PURPOSES) - {name}
    lines = [f'.TH {escape(name.upper())} 1 "" "sgn {arguments.version}"', ".nh", ".ad l",
             ".SH NAME", escape(f"{name} - {PURPOSES[name]}"), *body,
             ".SH SEE ALSO", f".BR {escape(other)} (1).",
             "The manual starts at share/doc/sgn/docs/README.md, under the prefix of the installation."]
    arguments.folder.mkdir(parents=True, exist_ok=True)
    page.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
