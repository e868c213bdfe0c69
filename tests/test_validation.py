"""The verdicts of benchmarks/validation.py, whose data are not in the repository."""
import numpy as np
import pytest

from laboratory.bench import Score


@pytest.mark.parametrize("error, target, ceiling, failed, verdict", [
    (-0.04, 0.05, None, False, "met"), (-0.06, 0.05, None, True, "MISSED"),
    (0.04, 0.05, 0.08, False, "met"), (-0.07, 0.05, 0.08, False, "as documented"), (-0.09, 0.05, 0.08, True, "MISSED"),
    (np.nan, 0.05, 0.08, True, "MISSED"), (np.nan, None, None, True, "nan"), (3, None, None, False, "3.0000")])
def test_a_known_miss_has_a_ceiling(error, target, ceiling, failed, verdict):
    score = Score("error", error, target, ceiling)
    assert score.failed == failed and str(score).endswith(verdict)
