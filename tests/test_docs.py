"""The reference pages against the programs and the header that they describe."""
import re
import sys

import pytest
from conftest import BUILD, ROOT

SOURCES = "src/**/*.[ch]", "include/**/*.h", "options/**/*.opts", "examples/**/*.c", "python/**/*.py"
PAGES = "*.md", "docs/**/*.md", "benchmarks/**/*.md"


def files(*patterns):
    found = [list(ROOT.glob(pattern)) for pattern in patterns]
    assert all(found), patterns
    return sum(found, [])


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_option_reference_matches_the_help(sgn):
    sgn(ROOT / "scripts" / "option_reference.py", "--check", "--sgn", BUILD / "sgn", program=sys.executable)


def test_every_option_in_the_source_the_docs_and_the_cases_is_in_the_reference():
    listed = set(re.findall(r"^\| `(-sgn_\w+)", page("docs/options.md"), re.MULTILINE))
    paths = [path for path in files(*SOURCES, *PAGES) if path.name != "spelling.c"]  # which lists common mistakes
    used = {(name, path.name) for path in paths for name in re.findall(r"(?<!\w)-sgn_\w*[a-z0-9]\b", page(path))}
    assert {(name, path) for name, path in used if name not in listed} == set()
    assert listed == {name for name, path in used if path.endswith(".c")}


def test_the_plotting_page_has_every_option(sgn):
    options = set(re.findall(r"^  (--\w+)", sgn("--help", program=BUILD / "sgn-plot").stdout, re.MULTILINE))
    assert options and options == set(re.findall(r"`(--\w+)", page("docs/plotting.md")))


def test_the_api_page_has_every_function():
    assert set(re.findall(r"(SGN\w+)\(", page("include/sgn.h"))) == set(re.findall(r"(SGN\w+)\(", page("docs/api.md")))


def test_links_and_pictures_exist():
    links = [(path, target) for path in files(*PAGES)
             for target in re.findall(r"\]\((?!https?:)([^)#]+)", page(path))]
    assert links
    assert [(path.name, target) for path, target in links if not (path.parent / target).exists()] == []


def test_links_lead_to_headings_that_exist():
    def anchors(path):
        return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
                for title in re.findall(r"^#+ (.*)", page(path), re.MULTILINE)}

    links = [(path, target, anchor) for path in files(*PAGES)
             for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page(path))]
    assert links
    assert [(path.name, target, anchor) for path, target, anchor in links
            if anchor not in anchors(path.parent / target if target else path)] == []


def test_the_index_has_every_page():
    listed = set(re.findall(r"^\| \[.*?\]\((.*?)\)", page("docs/README.md"), re.MULTILINE))
    assert listed == {path.name for path in files("docs/*.md")} - {"README.md"}


@pytest.mark.parametrize("name, commands", [("sgn", ["run", "solve", "spectrum", "converge", "record"]),
                                            ("sgn-plot", [""])])
def test_the_man_page_has_every_word_of_every_option(sgn, name, commands):
    path = BUILD / "man" / "man1" / f"{name}.1"
    shown = sgn("-man", "-Tascii", "-P-cbou", "-ww", "-rLL=2000n", path, program="groff")
    assert shown.stderr == ""
    text = " ".join(shown.stdout.split())
    for command in commands:
        usage = sgn(*command.split(), "--help", program=BUILD / name).stdout
        entries = re.findall(r"^  -.*(?:\n {3,}.*)*", usage, re.MULTILINE)
        assert entries and [entry for entry in entries if " ".join(entry.split()) not in text] == []
