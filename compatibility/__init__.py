"""Programs that were written against a release find its names here, wherever those are today."""

from compatibility.aliases import keep_old_names
from compatibility.moved_names import MOVED

__all__ = ["MOVED", "keep_old_names"]
