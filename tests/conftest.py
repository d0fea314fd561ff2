import gc
import os

import pytest
from hypothesis import HealthCheck, settings

# A crash must fail a test, not become a finding.
os.environ["FIELDKIT_DEBUG"] = "1"
os.environ["FIELDKIT_LANG"] = "en"
os.environ.pop("FIELDKIT_DB", None)

# As the command does: BLAS threads would only spin on these small arrays, and few objects here are in cycles.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(100_000)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=30, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def assessed_sample():
    """The whole sample, evaluated once. Tests must not change it."""
    from fieldkit.campaign import Campaign
    from fieldkit.readers import read_paths
    from fieldkit.readers.result import ReadOptions
    from tests.support import SAMPLES

    read = read_paths([SAMPLES], ReadOptions())
    return Campaign(read.trials, read.designs).assess()


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    """The tests already fill every core. Those of the workers ask for more."""
    monkeypatch.setattr("fieldkit.core.workers.cores", lambda: 1)
