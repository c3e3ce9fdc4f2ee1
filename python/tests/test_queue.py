import itertools
import subprocess
import sys

import pytest

import lpscreen
from lpscreen import Base, InputError, Scenario
from support import CHECKOUT, Power, near

pytestmark = pytest.mark.filterwarnings("ignore:no worker is alive")


@pytest.fixture(scope="module")
def servers():
    """Private servers, which last until their input is closed."""
    command = ["go", "run", "./scripts/servers", "sh", "-c", 'echo "$DATABASE_URL $REDIS_URL"; cat']
    with subprocess.Popen(command, cwd=CHECKOUT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        database, redis = process.stdout.readline().split()
        yield {"database_url": database, "redis_url": redis}


@pytest.fixture
def worker(programs, servers):
    command = [programs / "worker", f"--database-url={servers['database_url']}", f"--redis-url={servers['redis_url']}"]
    with subprocess.Popen(command) as process:
        yield
        process.terminate()


def test_the_queue_gives_what_screen_gives(servers, worker):
    m = Power()
    base = Base(m.problem)
    scenarios = [Scenario(f"north {load}").rhs(m.demand["north"], load) for load in (90, 110, 120)]
    study = {"watch": [m.gas], "cases": [Scenario("today"), Scenario("dear").cost(m.gas, times=2)]}
    expected = base.screen(scenarios, **study)
    for name in ("first", None):
        batch = base.submit("power", scenarios, name=name, **study, **servers)
        results = lpscreen.results(batch, database_url=servers["database_url"])
        assert list(results.columns) == list(expected.columns)
        assert results[["candidate", "case"]].equals(expected[["candidate", "case"]])
        for field in ("objective_change", "column:gas"):
            assert list(results[field]) == near(list(expected[field]))


def test_progress_is_shown_while_waiting(servers, programs, monkeypatch):
    for name, url in servers.items():
        monkeypatch.setenv(name.upper(), url)
    batch = Base(Power().problem).submit("power", Scenario("s"))
    script = "import lpscreen, sys; print(len(lpscreen.results(sys.argv[1], progress=True)))"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-B", "-c", script, batch], **pipes) as waiting:
        shown = any("0 of 1" in line for line in itertools.islice(waiting.stderr, 50))
        with subprocess.Popen([programs / "worker"]) as worker:  # only now, so that there was time to show it
            count = waiting.communicate()[0]
            worker.terminate()
    assert (shown, count) == (True, "1\n")


def test_an_unknown_batch_is_bad_input(servers):
    with pytest.raises(InputError, match="nowhere"):
        lpscreen.results("nowhere", database_url=servers["database_url"])
