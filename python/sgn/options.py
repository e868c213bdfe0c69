"""Keywords as the program's options."""
from __future__ import annotations

import os
from typing import Any, Mapping, Sequence, Union

import numpy as np

PathLike = Union[str, "os.PathLike[str]"]
Case = Union[PathLike, Sequence[PathLike], None]


def text(value: Any) -> str | None:
    """An option's value; None for a flag that is set."""
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (bool, np.bool_)):
        return None if value else "false"
    if isinstance(value, (list, tuple, range)):
        return ",".join(text(entry) or "true" for entry in value)
    return text(np.asarray(value).tolist()) if hasattr(value, "__array__") else str(value)


def words(options: Mapping[str, Any]) -> list[str]:
    """sgn_n=(8, 4) gives -sgn_n 8,4; True gives a bare flag, and None nothing."""
    pairs = [("-" + name, text(value)) for name, value in options.items() if value is not None]
    return [word for pair in pairs for word in pair if word is not None]
