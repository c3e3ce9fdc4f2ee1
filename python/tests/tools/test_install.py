import subprocess
import sys
import tarfile

from support import CHECKOUT, EXAMPLES

SCRIPT = "import lpscreen, sys; print(lpscreen.program.find_program(), round(lpscreen.Base(sys.argv[1]).objective))"


def test_pip_builds_the_source_distribution_from_a_git_url(tmp_path, monkeypatch):
    """Going through the source distribution shows that it is whole, and tests changes not yet committed."""
    monkeypatch.syspath_prepend(CHECKOUT / "python/backend")
    import lpscreen_build

    with tarfile.open(tmp_path / lpscreen_build.build_sdist(str(tmp_path))) as archive:
        archive.extractall(tmp_path, filter="data")
    source, target = tmp_path / f"lpscreen-{lpscreen_build.version()}", tmp_path / "target"
    for command in ("init -q", "add .", "-c user.name=test -c user.email= -c commit.gpgsign=false commit -qm source"):
        subprocess.run(["git", *command.split()], cwd=source, check=True)
    install = [
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        "--no-cache-dir",
        f"--target={target}",
        f"git+{source.as_uri()}",
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)

    command = [sys.executable, "-c", SCRIPT, EXAMPLES / "bakery.mps"]
    printed = subprocess.check_output(command, env={"PYTHONPATH": str(target)}, text=True)
    assert printed.split() == [str(target / "bin/enqueue"), "2280"]
