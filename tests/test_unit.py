"""Runs each C test program of tests/unit on 1, 2 and 3 ranks."""
import pytest

from conftest import BUILD, ROOT


@pytest.mark.parametrize("ranks", [1, 2, 3])
@pytest.mark.parametrize("name", sorted(path.stem for path in (ROOT / "tests" / "unit").glob("test_*.c")))
def test_unit(sgn, name, ranks):
    result = sgn(program=BUILD / "tests" / name, ranks=ranks)
    assert "PASSED" in result.stdout + result.stderr
