import pytest

from herdlab.lattice import narrowing


@pytest.fixture(autouse=True)
def _always_narrow(monkeypatch):
    """So that the paths that a test takes do not depend on what is in the cache."""
    monkeypatch.setattr(narrowing, "_COMPILE_SECONDS", 0)
