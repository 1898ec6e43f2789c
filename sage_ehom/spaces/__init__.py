"""Spaces with a group action, and the methods that users call."""

from .eilenberg_maclane import EilenbergMacLaneSpace

__all__ = ["EilenbergMacLaneSpace"]
