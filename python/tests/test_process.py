import os
import signal
import subprocess
import sys

import pytest

from lpscreen import Base, Error
from support import EXAMPLES

# The candidates come from a pipe that stays open, so the run lasts until it is stopped.
WAITING = "import lpscreen, sys; lpscreen.Base(sys.argv[1], progress=True).screen(sys.argv[2])"


def test_an_interrupt_leaves_no_process_and_no_file(tmp_path):
    pipe, temporary = tmp_path / "pipe", tmp_path / "temporary"
    os.mkfifo(pipe)
    temporary.mkdir()
    with (
        subprocess.Popen(
            [sys.executable, "-B", "-c", WAITING, EXAMPLES / "bakery.mps", pipe],
            env={**os.environ, "TMPDIR": str(temporary)},
            stderr=subprocess.PIPE,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
        ) as python,
        pipe.open("w"),
    ):  # opens once enqueue reads it
        assert list(temporary.iterdir())
        python.send_signal(signal.SIGINT)  # to Python alone, as a notebook may send it
        assert b"KeyboardInterrupt" in python.communicate(timeout=60)[1]
        with pytest.raises(ProcessLookupError):
            os.killpg(python.pid, 0)
    assert not list(temporary.iterdir())


def test_nothing_heavy_is_imported_before_it_is_needed():
    script = "import lpscreen, sys; lpscreen.Base(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-B", "-c", script, EXAMPLES / "bakery.mps"], text=True).split()
    assert not {"pandas", "pulp", "pyomo", "linopy", "highspy", "cobra"} & set(modules)


def test_a_missing_or_crashing_program_is_an_error(monkeypatch, tmp_path):
    program = tmp_path / "enqueue"
    monkeypatch.setenv("LPSCREEN_ENQUEUE", str(program))
    with pytest.raises(Error, match="cannot run"):
        Base(EXAMPLES / "bakery.mps")
    program.write_text("#!/bin/sh\necho panic: trouble >&2\nexit 2\n")
    program.chmod(0o755)
    with pytest.raises(Error, match="panic: trouble") as caught:
        Base(EXAMPLES / "bakery.mps")
    assert caught.type is Error
