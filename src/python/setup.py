"""Compiles the C library into the package, which loads it with ctypes.

CC, CPPFLAGS, CFLAGS and LDFLAGS mean what they do to the Makefile.
"""

from __future__ import annotations

import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist
from setuptools.errors import CompileError, PlatformError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
# A source archive carries the top of the tree in this folder.
CARRIED = "library"
ROOT = HERE / CARRIED if (HERE / CARRIED).is_dir() else HERE.parents[1]
NEED = ROOT / "src/packaging/need.sh"
DARWIN = sys.platform == "darwin"


def find(pattern: str, name: str) -> str:
    """The pattern's group, where it first matches a whole line of a file."""
    match = re.search(f"^{pattern}$", (ROOT / name).read_text(encoding="utf-8"), re.MULTILINE)
    if not match:
        raise ValueError(f"{name} has no line like {pattern}")
    return match[1]


def of_makefile(name: str) -> list[str]:
    return find(f"{name} := (.*)", "Makefile").split()


def of_environment(name: str, default: str = "") -> list[str]:
    return shlex.split(os.environ.get(name, default))


def library_files(pattern: str) -> list[Path]:
    top = ROOT / "src"
    return sorted(path for path in top.rglob(pattern) if path.relative_to(top).parts[0] not in ("cli", "python"))


def complaint(includes: list[str]) -> str:
    """What is missing, and the command that installs it. Empty if nothing is."""
    settings = {"INSTALL_DEPS": "no", "CPPFLAGS": " ".join(of_environment("CPPFLAGS") + includes)}
    check = subprocess.run(["sh", str(NEED), "cc", "gmp", "mpfr"], env={**os.environ, **settings},
                           capture_output=True, text=True)
    return (check.stderr.strip() or "GMP and MPFR were not found") if check.returncode else ""


def find_gmp_and_mpfr() -> tuple[list[str], list[str]]:
    """The flags for compiling and for linking. There are none if the compiler finds both by itself."""
    missing = complaint([])
    if not missing:
        return [], []
    prefixes = [sys.prefix, os.environ.get("CONDA_PREFIX"), sys.base_prefix, os.environ.get("HOMEBREW_PREFIX"),
                "/opt/homebrew", "/home/linuxbrew/.linuxbrew", "/opt/local", "/usr/pkg", "/usr/local"]
    for prefix in filter(None, prefixes):
        includes = ["-isystem", f"{prefix}/include"]
        if Path(prefix, "include/mpfr.h").exists() and not complaint(includes):
            return includes, [f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"]
    if "CONDA_PREFIX" in os.environ:
        missing += "\nOr, with conda: conda install -c conda-forge c-compiler gmp mpfr"
    raise PlatformError(f"rtmx is built with a C compiler, GMP and MPFR.\n{missing}")


def run(command: list[str]) -> None:
    if subprocess.run(command, cwd=ROOT).returncode:
        raise CompileError(f"this failed: {shlex.join(command)}")


class BuildLibrary(build_ext):
    """Builds a plain shared library. Python's own headers and flags have no part in it."""

    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + (".dylib" if DARWIN else ".so")

    def build_extension(self, ext: Extension) -> None:
        includes, libraries = find_gmp_and_mpfr()
        compiler = of_environment("CC", "cc") + of_environment("CFLAGS", "-O2")
        flags = [*of_makefile("LANGUAGE"), "-iquote", "src", *of_environment("CPPFLAGS"), *includes,
                 *of_makefile("REQUIRED")]

        def compile_one(source: Path) -> str:
            name = source.relative_to(ROOT)
            output = Path(self.build_temp, name).with_suffix(".o").resolve()
            output.parent.mkdir(parents=True, exist_ok=True)
            run([*compiler, *flags, "-c", "-o", str(output), str(name)])
            return str(output)

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = list(pool.map(compile_one, library_files("*.c")))
        target = Path(self.get_ext_fullpath(ext.name)).resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        shared = ["-dynamiclib", "-install_name", f"@rpath/{target.name}"] if DARWIN else ["-shared"]
        run([*compiler, *of_environment("LDFLAGS"), *libraries, *shared, "-o", str(target), *objects,
             *of_makefile("LIBS")])


class SourceArchive(sdist):
    """Adds the library's sources, which lie outside this folder."""

    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for path in [ROOT / "Makefile", ROOT / "include/rtmx.h", NEED, *library_files("*.[ch]")]:
            copy = Path(base_dir, CARRIED, path.relative_to(ROOT))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)


class Wheel(bdist_wheel):
    """For any Python 3, on the one kind of processor that the library was compiled for."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2].replace("universal2", platform.machine())


setup(
    version=find('#define RTMX_VERSION "(.*)"', "include/rtmx.h"),
    packages=["rtmx"],
    package_data={"rtmx": ["py.typed", "*.pyi"]},
    include_package_data=False,
    ext_modules=[Extension("rtmx.librtmx", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "sdist": SourceArchive, "bdist_wheel": Wheel},
)
