"""The build. It must not import Sage; the metadata are in pyproject.toml."""

from setuptools import setup

setup()
