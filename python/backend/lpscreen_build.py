"""Builds the wheel, with both Go programs in it, and the archives of a release.

This is a PEP 517 backend that needs only Go and Python's standard library, so pip downloads
nothing to build with. As a script, `wheel` builds for this machine and `dist` for all platforms.
"""

import argparse
import base64
import hashlib
import io
import os
import platform
import re
import subprocess
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
Files = dict[str, bytes]
Settings = Mapping[str, object] | None

# The programs are static, so one wheel serves glibc and musl. Go 1.26 needs macOS 12.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
}
GO_ARCHITECTURES = {"x86_64": "amd64", "aarch64": "arm64"}
SOURCES = ("pyproject.toml", "README.md", "go.mod", "go.sum", "cmd", "internal", "migrations", "python")
PROGRAMS = ("enqueue", "worker")


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    target = this_platform()
    return write_wheel(Path(wheel_directory), target, package(), compile_programs(target))


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    target = this_platform()
    link = {"lpscreen.pth": os.fsencode(ROOT / "python") + b"\n"}
    return write_wheel(Path(wheel_directory), target, link, compile_programs(target))


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    stem = f"lpscreen-{version()}"
    files = {**read_files(ROOT, SOURCES), "PKG-INFO": metadata()}
    write_tar(Path(sdist_directory, f"{stem}.tar.gz"), {f"{stem}/{name}": data for name, data in files.items()})
    return f"{stem}.tar.gz"


def build_release(directory: Path, target: str) -> list[str]:
    """Write the wheel and the archive for one platform."""
    programs = compile_programs(target, "-trimpath")
    stem = f"lpscreen-{version()}-{target.replace('/', '-')}"
    contents = {**programs, **read_files(ROOT, ("README.md", "docs", "examples"))}
    archive, write = (f"{stem}.zip", write_zip) if target.startswith("windows") else (f"{stem}.tar.gz", write_tar)
    write(directory / archive, {f"{stem}/{name}": data for name, data in contents.items()})
    return [archive, write_wheel(directory, target, package(), programs)]


def version() -> str:
    """Return the release that the programs report."""
    found = re.search(r'release\s*=\s*"(.+?)"', (ROOT / "internal/cli/version.go").read_text(encoding="utf-8"))
    if not found:
        raise SystemExit("internal/cli/version.go names no release")
    return found[1]


def this_platform() -> str:
    machine = platform.machine().lower()
    target = f"{platform.system().lower()}/{GO_ARCHITECTURES.get(machine, machine)}"
    if target not in PLATFORM_TAGS:
        raise SystemExit(f"lpscreen has no wheel for {target}, only for {', '.join(PLATFORM_TAGS)}")
    return target


def compile_programs(target: str, *flags: str) -> Files:
    system, architecture = target.split("/")
    environment = {**os.environ, "CGO_ENABLED": "0", "GOOS": system, "GOARCH": architecture}
    with tempfile.TemporaryDirectory() as out:
        command = ["go", "build", *flags, "-ldflags=-s -w", "-o", out + os.sep, *(f"./cmd/{name}" for name in PROGRAMS)]
        try:
            subprocess.run(command, cwd=ROOT, env=environment, check=True)
        except FileNotFoundError:
            raise SystemExit(
                "Building lpscreen needs Go on the PATH. Install Go, or install a wheel instead."
            ) from None
        return read_files(Path(out), sorted(os.listdir(out)))


def package() -> Files:
    return read_files(ROOT / "python", ["lpscreen"])


def read_files(root: Path, entries: Iterable[str]) -> Files:
    """Read files and whole folders, less caches."""
    paths = [path for entry in entries for path in (root / entry, *sorted((root / entry).rglob("*"))) if path.is_file()]
    names = [path.relative_to(root).as_posix() for path in paths]
    return {name: (root / name).read_bytes() for name in names if not re.search(r"/(\.|__pycache__/)", name)}


def metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = [
        "Metadata-Version: 2.2",
        f"Name: {project['name']}",
        f"Version: {version()}",
        f"Summary: {project['description']}",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {requirement}" for requirement in project["dependencies"]),
        "Description-Content-Type: text/markdown",
    ]
    return "\n".join([*lines, "", ""]).encode() + Path(ROOT, project["readme"]).read_bytes()


def write_wheel(directory: Path, target: str, modules: Files, programs: Files) -> str:
    stem, tags = f"lpscreen-{version()}", PLATFORM_TAGS[target]
    wheel = ["Wheel-Version: 1.0", "Generator: lpscreen_build", "Root-Is-Purelib: false"]
    wheel += [f"Tag: py3-none-{tag}" for tag in tags.split(".")]
    files = {
        **modules,
        **{f"{stem}.data/scripts/{name}": data for name, data in programs.items()},  # installed on the PATH
        f"{stem}.dist-info/METADATA": metadata(),
        f"{stem}.dist-info/WHEEL": "\n".join([*wheel, ""]).encode(),
    }
    record = [f"{name},sha256={digest(data)},{len(data)}" for name, data in files.items()]
    files[f"{stem}.dist-info/RECORD"] = "\n".join([*record, f"{stem}.dist-info/RECORD,,", ""]).encode()
    name = f"{stem}-py3-none-{tags}.whl"
    write_zip(directory / name, files)
    return name


def digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()


def mode(name: str) -> int:
    return 0o755 if Path(name).name.removesuffix(".exe") in PROGRAMS else 0o644


def write_zip(path: Path, files: Files) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)  # with a fixed date, so that equal sources give equal bytes
            entry.create_system, entry.external_attr = 3, (0o100000 | mode(name)) << 16  # a regular Unix file
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)


def write_tar(path: Path, files: Files) -> None:
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.mode, entry.mtime = len(data), mode(name), int((ROOT / "go.mod").stat().st_mtime)
            archive.addfile(entry, io.BytesIO(data))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("wheel", "dist"))
    parser.add_argument("platforms", nargs="*", help=f"for dist, some of {', '.join(PLATFORM_TAGS)}; all by default")
    arguments = parser.parse_args()
    if unknown := set(arguments.platforms) - set(PLATFORM_TAGS):
        parser.error(f"unknown platform {min(unknown)}")
    directory = ROOT / "dist"
    directory.mkdir(exist_ok=True)
    for old in directory.glob("lpscreen-*"):  # or `pip install dist/*.whl` would find several
        old.unlink()
    if arguments.what == "wheel":
        print(directory / build_wheel(str(directory)))
        return
    for target in arguments.platforms or PLATFORM_TAGS:
        for name in build_release(directory, target):
            print(directory / name, flush=True)


if __name__ == "__main__":
    main()
