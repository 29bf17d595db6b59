#!/bin/sh
# Installs from the tarball, from a clone and from the package, and uses each copy from elsewhere.
set -eu
top=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
jobs=-j$(getconf _NPROCESSORS_ONLN)

shows_only_its_own_names() {
    if { nm -D --defined-only "$1/lib/librtmx.so" && nm -g --defined-only "$1/lib/librtmx.a"; } |
        grep ' [A-Z] ' | grep -v ' rtmx_'; then exit 1; fi
}

use() (
    prefix=$1
    cd "$(mktemp -d -p "$work")"
    "$prefix/bin/rtmx" solve "$prefix/share/rtmx/too-many-cooks.nfg" --target DCC | grep '^g.*3/11'
    for n in 1 3 5 7; do test -s "$prefix/share/man/man$n/rtmx.$n"; done
    test -s "$prefix/share/man/man7/rtmx-tutorial.7"
    test -s "$prefix/share/bash-completion/completions/rtmx"
    readelf -d "$prefix/lib/librtmx.so" | grep 'SONAME.*librtmx.so.1'
    shows_only_its_own_names "$prefix"

    sed -n '/^#include <rtmx.h>/,/^}/{s/\\e/\\/g;p;/^}/q;}' "$prefix/share/man/man3/rtmx.3" >example.c
    export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"
    # shellcheck disable=SC2046 # several words
    cc -Wall -Werror example.c $(pkg-config --cflags --libs rtmx) -o shared
    # shellcheck disable=SC2046
    cc -static example.c $(pkg-config --static --cflags --libs rtmx) -o static
    test "$(LD_LIBRARY_PATH="$prefix/lib" ./shared) $(./static)" = 'g* = 3/4 g* = 3/4'
)

# try TREE COMPILER
# The package has the usual flags. These have -flto, under which names are harder to hide.
try() {
    make -s "$jobs" -C "$1" CC="$2" CFLAGS='-O0 -g -flto' PREFIX="$1.prefix" install
    use "$1.prefix"
    make -s -C "$1" PREFIX="$1.prefix" uninstall
    test -z "$(find "$1.prefix" ! -type d)"
}

make -s dist deb
mkdir "$work/tarball"
tar -xzf build/rtmx-*.tar.gz -C "$work/tarball" --strip-components 1
try "$work/tarball" gcc
if [ -e .git ]; then
    git clone -q "$top" "$work/clone"
    try "$work/clone" clang
    make -s -C "$work/clone" CC=clang demo | grep '^g.*56/115'
fi

dpkg-deb -x build/rtmx_*.deb "$work/package"
shows_only_its_own_names "$work/package/usr"
dpkg-deb -f build/rtmx_*.deb Depends | grep libmpfr
"$work/package/usr/bin/rtmx" solve "$work/package/usr/share/rtmx/chicken.nfg" | grep '^g.*2/3'
