"""Spaces with a group action, and the methods that users call."""
