"""The checkout's place, and its own package sgn, whatever else is installed."""
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

sys.path.insert(0, str(ROOT / "python"))
import sgn  # noqa: E402

__all__ = ["ROOT", "sgn"]
