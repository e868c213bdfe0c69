"""The reference pages against the programs and the header that they describe."""
import re
import sys

from conftest import BUILD, ROOT


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_option_reference_matches_the_help(sgn):
    sgn(ROOT / "scripts" / "option_reference.py", "--check", "--sgn", BUILD / "sgn", program=sys.executable)


def test_every_option_in_the_source_the_docs_and_the_cases_is_in_the_reference():
    listed = set(re.findall(r"^\| `(-sgn_\w+)", page("docs/options.md"), re.MULTILINE))
    paths = [path for pattern in ("src/*/*.c", "options/*.opts", "examples/*.c", "python/*/*.py", "docs/*.md", "*.md")
             for path in ROOT.glob(pattern) if path.name != "spelling.c"]  # which lists common mistakes
    used = {(name, path.name) for path in paths for name in re.findall(r"(?<!\w)-sgn_\w*[a-z0-9]\b", page(path))}
    assert {(name, path) for name, path in used if name not in listed} == set()
    assert listed == {name for name, path in used if path.endswith(".c")}


def test_the_plotting_page_has_every_option(sgn):
    options = set(re.findall(r"^  (--\w+)", sgn("--help", program=BUILD / "sgn-plot").stdout, re.MULTILINE))
    assert options == set(re.findall(r"`(--\w+)", page("docs/plotting.md")))


def test_the_api_page_has_every_function():
    assert set(re.findall(r"(SGN\w+)\(", page("include/sgn.h"))) == set(re.findall(r"(SGN\w+)\(", page("docs/api.md")))


def test_links_and_pictures_exist():
    links = [(path, target) for path in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
             for target in re.findall(r"\]\((?!https?:)([^)#]+)", page(path))]
    assert links
    assert [(path.name, target) for path, target in links if not (path.parent / target).exists()] == []
