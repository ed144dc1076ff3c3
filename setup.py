"""Builds in a fresh folder each time. All else is in pyproject.toml.

By default setuptools reuses build/, and so ships modules that have since been renamed or deleted.
"""

from tempfile import TemporaryDirectory

from setuptools import setup

with TemporaryDirectory() as fresh:
    setup(options={"build": {"build_base": fresh}})
