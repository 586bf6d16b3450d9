"""Compiles what a wheel holds besides Python: the engine, the extension, datc and datq."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

GO = os.environ.get("GO", "go")
CC = shlex.split(os.environ.get("CC", "cc"))


class NativeHook(BuildHookInterface):  # type: ignore[type-arg]
    """Adds the compiled files to a wheel, and tags it for the stable ABI."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        check_system(version)
        self.work = tempfile.TemporaryDirectory()
        root, out = Path(self.root), Path(self.work.name)
        compile_engine(root, out / "libengine.so")
        compile_extension(root, out / "_native.abi3.so", self.metadata.version)
        compile_commands(root, out)
        (out / "NOTICES").write_bytes(subprocess.check_output(["sh", "scripts/notices.sh"], cwd=root))

        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"cp311-abi3-{platform}")
        build_data["force_include"].update({str(file): f"datdict/{file.name}" for file in out.glob("*.so")})
        build_data["shared_scripts"].update({str(out / name): name for name in ("datc", "datq")})
        build_data["extra_metadata"][str(out / "NOTICES")] = "NOTICES"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.work.cleanup()


def check_system(version: str) -> None:
    """Refuse, with the reason, a build that would fail later or not load."""
    if version == "editable":
        sys.exit("datdict cannot be installed as editable; install it again after a change")
    if os.name != "posix" or sys.maxsize < 2**32 or "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or ""):
        sys.exit("datdict for Python needs a 64-bit Unix, and not musl, where Go's shared libraries do not load")
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        sys.exit("datdict needs the stable ABI, which a free-threaded Python lacks; use one with the GIL")
    for tool in (GO, CC[0]):
        if shutil.which(tool) is None:
            sys.exit(f"building datdict needs Go 1.26 and a C compiler, and {tool} is not on the PATH; or install a wheel")


def go_build(directory: Path, cgo: bool, *args: str | Path) -> None:
    environment = {**os.environ, "CGO_ENABLED": str(int(cgo)), "GOWORK": "off"}
    subprocess.run([GO, "build", "-trimpath", "-buildvcs=false", *args], cwd=directory, env=environment, check=True)


def compile_engine(root: Path, output: Path) -> None:
    go_build(root / "python", True, "-buildmode=c-shared", "-ldflags=-s -w", "-o", output, "./engine")


def compile_commands(root: Path, directory: Path) -> None:
    go_build(root, False, "-tags=urfave_cli_no_docs", "-ldflags=-s -w", "-o", directory, "./cmd/datc", "./cmd/datq")


def compile_extension(root: Path, output: Path, version: str) -> None:
    # A short scan is mostly calls, so they are inlined across files and reach the interpreter with no stub.
    flags = ["-O2", "-flto", "-fno-plt", "-fvisibility=hidden", "-fPIC", "-shared", "-pthread", "-Wall"]
    flags += [f'-DVERSION="{version}"', "-I", sysconfig.get_path("include"), *shlex.split(os.environ.get("CFLAGS", ""))]
    libraries = ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-ldl"]
    sources = sorted((root / "python/extension").glob("*.c"))
    subprocess.run([*CC, *flags, "-o", output, *sources, *libraries], check=True)
