#!/bin/sh
# Usage: deb.sh BUILD VERSION
# Packs what `make deb` has staged in BUILD/deb/debian/rtmx.
set -eu
version=$2
maintainer=${DEB_MAINTAINER:-"$(git config user.name || id -un) <$(git config user.email || echo "$(id -un)@localhost")>"}
cd "$1/deb"
root=debian/rtmx
strip --strip-unneeded $root/usr/bin/rtmx "$root/usr/lib/librtmx.so.$version"
gzip -9n $root/usr/share/man/man*/*
mkdir -m 755 $root/DEBIAN
printf 'Source: rtmx\n\nPackage: rtmx\nArchitecture: any\n' >debian/control
depends=$(dpkg-shlibdeps -O $root/usr/bin/rtmx | sed -n 's/^shlibs:Depends=//p')
echo 'activate-noawait ldconfig' >$root/DEBIAN/triggers
cat >$root/DEBIAN/control <<END
Package: rtmx
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk $root/usr | cut -f 1)
Depends: $depends
Recommends: libgmp-dev, libmpfr-dev
Section: science
Priority: optional
Description: exact minimal reward transfer for social dilemmas
 Finds how much of their own reward the players of a social dilemma can keep
 while cooperation becomes dominant, and who must pay whom, with a proof.
 This package holds the command, the C library and the manual.
END
dpkg-deb --root-owner-group --build $root ..
