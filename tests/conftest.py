import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# No test asks the real desktop to stay awake.
os.environ["WAKEPY_FAKE_SUCCESS"] = "1"
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# At Python's usual thresholds, the collector takes a twelfth of the suite's time going through the parameter maps.
gc.set_threshold(50_000, 20, 20)

SAMPLES = Path(__file__).parents[2] / "shared" / "samples"


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test touches the user's own library, settings or safety copies."""
    folder = tmp_path / "ekeys-data"
    monkeypatch.setenv("EKEYS_DATA", str(folder))
    return folder


@pytest.fixture
def symlinks(tmp_path):
    """For a test that makes symbolic links."""
    link = tmp_path / "link"
    try:
        link.symlink_to(tmp_path)
    except OSError:
        pytest.skip("Windows lets only administrators make symbolic links")
    if not link.is_symlink():
        pytest.skip("Wine 8's CreateSymbolicLink reports success and makes nothing")
    link.unlink()


@pytest.fixture
def samples():
    if not SAMPLES.is_dir():
        pytest.skip("the real sample files are not beside the project, in ../shared/samples")
    return SAMPLES


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, since the tests of ports and processes mostly wait."""
    return min((os.cpu_count() or 1) + 1, 8)
