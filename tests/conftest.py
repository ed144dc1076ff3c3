import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of public test files, which are not part of the project."""
    folder = os.environ.get("TAISHIN_TEST_DATA")
    if not folder:
        pytest.skip("TAISHIN_TEST_DATA does not name the folder of public test files")
    return Path(folder)


def pytest_sessionfinish(session):
    """With TAISHIN_NO_SKIPS set, as in CI, a skipped test fails the run."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("TAISHIN_NO_SKIPS") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
