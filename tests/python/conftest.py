import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import alldiff

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def child_processes_find_the_package():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(alldiff.__file__).parent.parent), os.pathsep)
        yield
