import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

import lpscreen
from support import CHECKOUT


def pytest_configure(config):
    # pytest 7 reads the filters in pyproject.toml before it can import the package.
    config.addinivalue_line("filterwarnings", "error::lpscreen.StudyWarning")


@pytest.fixture(scope="session", autouse=True)
def programs(tmp_path_factory):
    """The folder of enqueue and worker: the installed wheel's, or built afresh when the source is tested."""
    if CHECKOUT / "python" not in Path(lpscreen.__file__).resolve().parents:
        return Path(lpscreen.program.find_program()).parent
    folder = tmp_path_factory.mktemp("bin")
    build = ["go", "build", "-o", f"{folder}{os.sep}", "./cmd/..."]
    subprocess.run(build, cwd=CHECKOUT, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
    os.environ["LPSCREEN_ENQUEUE"] = shutil.which("enqueue", path=folder)
    os.environ["PYTHONPATH"] = str(CHECKOUT / "python")  # for the tests that start another Python
    return folder


@pytest.fixture(autouse=True)
def nothing_is_left(tmp_path_factory, monkeypatch):
    """Every test must end without temporary files of the package."""
    folder = tmp_path_factory.mktemp("temporary")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert not list(folder.glob("lpscreen*"))
