#!/bin/sh
# Installs the Python module from the wheel, the source archive and git, each into a new environment
# and with no network, and uses each copy from elsewhere. Only the copy that is tested is optimised.
set -eu
top=$PWD
python=${PYTHON:-/usr/bin/python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset PYTHONPATH RTMX_LIBRARY
version=$(sed -n 's/^#define RTMX_VERSION "\(.*\)"/\1/p' include/rtmx.h)
archive=$top/build/wheel/rtmx-$version.tar.gz

# install_into ENVIRONMENT WHAT
install_into() {
    "$1/bin/python" -m pip install --quiet --no-build-isolation --no-index --no-cache-dir "$2"
}

use() {
    "$1/bin/python" - "$version" <<'END'
import sys
from fractions import Fraction
from importlib import metadata
from pathlib import Path

import rtmx

assert Path(rtmx.__file__).is_relative_to(sys.prefix), rtmx.__file__
assert Path(rtmx.__file__).with_name("py.typed").exists()
assert metadata.version("rtmx") == sys.argv[1] and not metadata.requires("rtmx")
assert Path(rtmx.__file__).with_suffix(".pyi").exists()
assert "rtmx.solve(" in metadata.distribution("rtmx").read_text("METADATA")
level = rtmx.solve([[[3, 3], [0, 4]], [[4, 0], [1, 1]]]).g_star
assert level == Fraction(3, 4), level
print(f"{Path(sys.prefix).name}: g* = {level}")
END
}

make -s all
find src/python -name __pycache__ -prune -o -print | sort >"$work/before"
CFLAGS=-O0 make -s wheel
find src/python -name __pycache__ -prune -o -print | sort | diff "$work/before" -
cd "$work"

# This one sees none of the system's packages.
"$python" -m venv wheel
install_into wheel "$top/build/wheel/rtmx-$version"-py3-none-linux_*.whl
if wheel/bin/python -c 'import numpy' 2>/dev/null; then exit 1; fi
use wheel

if [ -e "$top/.git" ]; then
    "$python" -m venv --system-site-packages --without-pip git
    (export CFLAGS=-O0 && install_into git "git+file://$top#subdirectory=src/python")
    use git
fi

"$python" -m venv --system-site-packages --without-pip archive
# A compiler that sees no headers stands in for a machine without GMP and MPFR.
if (export CPPFLAGS=-nostdinc && install_into archive "$archive") >refusal 2>&1; then exit 1; fi
grep 'apt-get install.*libgmp-dev libmpfr-dev' refusal
install_into archive "$archive"
use archive
# Debian's notebook kernel starts the system's Python, which must be shown the installed copy.
PYTHONPATH=$(archive/bin/python -c 'import sysconfig; print(sysconfig.get_path("platlib"))') \
    RTMX_BUILD=$top/build archive/bin/python -m pytest -q -p no:cacheprovider "$top/test/python"
