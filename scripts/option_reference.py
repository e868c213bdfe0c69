#!/usr/bin/env python3
"""Writes docs/options.md from the program's help, so that each option is described in one place."""
import argparse
import difflib
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INTRODUCTION = """\
<!-- scripts/option_reference.py writes this page from the program's help. -->
# Options

{usage}
A command lists its options with `--help`, and runs under `mpiexec -n N` too. `CASE` is [a file of options](yaml.md),
which the command line overrides. Every problem needs `-sgn_n` and a bed (`-sgn_depth` with `-sgn_length`, or
`-sgn_depth_file`), and a run needs `-ts_max_time`. An unknown option or a bad value is refused before the work starts.

| Exit status | Meaning |
|---|---|
| 0 | Done |
| 1 | A check that was asked for failed |
| 2 | Bad input |
| 3 | The computation failed or was stopped |
| 4 | Output could not be written |

## Values

- Lists are separated by commas, and decimals take a point.
- Any consistent units will do. Gravity defaults to 9.81, for metres and seconds.
- [Formulas](formulas.md) have a page of their own, with their variables, operators and functions.
"""
COMMANDS = ("run", "solve", "spectrum", "converge")

# "  -name argument   meaning [default]", continued on lines that are indented further
ENTRY = re.compile(r"^(?P<title>\S.*):$|^  (?P<usage>-\S+(?: \S+)*)(?P<text>.*(?:\n {3,}.*)*)", re.MULTILINE)
DEFAULT = re.compile(r"(.*?)(?: \[((?:[^][]|\[[^][]*\])*)\])?$")


def prose(text: str) -> str:
    """Options and other code go in backquotes."""
    return re.sub(r"(?<![\w)])(-(?:sgn|ts|ksp|pc|eps)_\w*\*?|\S*[*_]\S*[\w)])", r"`\1`", text)


def row(entry: re.Match[str]) -> str:
    meaning, default = DEFAULT.findall(" ".join(entry["text"].split()))[0]
    cells = (f"`{entry['usage']}`", prose(meaning), prose(default))
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |\n"


def help_of(*command: str | Path) -> str:
    return subprocess.run([*command, "--help"], check=True, capture_output=True, text=True).stdout


def introduction(program: Path) -> str:
    lines = re.findall(r"^  sgn \w+ +\[CASE\].*\n", help_of(program), re.MULTILINE)
    return INTRODUCTION.format(usage="".join("  " + line for line in lines))


def tables(program: Path) -> str:
    rows: dict[str, dict[str, None]] = {}  # under each title, in order and without repeats
    commands: dict[str, list[str]] = {}
    for command in COMMANDS:
        for entry in ENTRY.finditer(help_of(program, command)):
            if entry["title"]:
                title = entry["title"]
                commands.setdefault(title, []).append(f"`{command}`")
            else:
                rows.setdefault(title, {})[row(entry)] = None
    return "".join(f"\n## {title}\n\nFor {', '.join(commands[title])}.\n\n| Option | Meaning | Default |\n"
                   f"|---|---|---|\n{''.join(rows[title])}" for title in rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sgn", type=Path, default=ROOT / "build" / "sgn", metavar="PATH", help="the program")
    parser.add_argument("--check", action="store_true", help="only show what is out of date, and fail if anything is")
    arguments = parser.parse_args()
    page = ROOT / "docs" / "options.md"
    old = page.read_text(encoding="utf-8")
    new = introduction(arguments.sgn) + tables(arguments.sgn)
    if not arguments.check:
        page.write_text(new, encoding="utf-8")
    elif new != old:
        sys.stdout.writelines(difflib.unified_diff(old.splitlines(True), new.splitlines(True), "page", "program", n=0))
        sys.exit("docs/options.md is out of date; run scripts/option_reference.py")


if __name__ == "__main__":
    main()
