#!/usr/bin/env bash
# Makes the Debian package, and prints its path. It needs Rust, a C compiler, python3 and dpkg-dev.
# Usage: deb.sh [PROGRAMS [DESTINATION]]
#   PROGRAMS     a folder that holds qoi-viewer and qoi; by default they are built, optimised
#   DESTINATION  the folder that gets the package; target/packages by default
set -euo pipefail
umask 022

checkout=$(realpath "$(dirname "$0")/../../..")
programs=${1:-${CARGO_TARGET_DIR:-$checkout/target}/release}
destination=${2:-$checkout/target/packages}
[ $# -gt 0 ] || cargo build --release --locked --manifest-path "$checkout/Cargo.toml" -p qoi-viewer

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/qoi-viewer
share=$root/usr/share
qoi=$root/usr/bin/qoi

# put PATH: standard input becomes that file under /usr/share.
put() {
    mkdir -p "$(dirname "$share/$1")"
    cat >"$share/$1"
}

install -D --strip -t "$root/usr/bin" "$programs/qoi" "$programs/qoi-viewer"
version=$("$qoi" --version | cut -d' ' -f2)
architecture=$(dpkg --print-architecture)

# The same files that `qoi desktop install` writes. Other packages' triggers refresh the caches.
entries=$checkout/viewer/src/desktop/linux
put mime/packages/qoi-viewer.xml <"$entries/qoi-viewer.xml"
put applications/qoi-viewer.desktop <"$entries/qoi-viewer.desktop"
# By its full path, as GNOME's sandbox would not see another qoi that comes first on the PATH.
sed 's|Exec=|&/usr/bin/|' "$entries/qoi-viewer.thumbnailer" | put thumbnailers/qoi-viewer.thumbnailer
put icons/hicolor/256x256/apps/qoi-viewer.png <"$checkout/assets/icon.png"

"$qoi" completions bash | put bash-completion/completions/qoi
"$qoi" completions zsh | put zsh/vendor-completions/_qoi
"$qoi" completions fish | put fish/vendor_completions.d/qoi.fish
"$qoi" manuals "$share/man/man1"
gzip -9n "$share"/man/man1/*

"$checkout/assets/desktop/licenses.py" "$(rustc --print host-tuple)" "$share/doc/qoi-viewer/licenses"
put doc/qoi-viewer/copyright <<END
QOI Viewer and qoi are under the MIT licence below or, at your option, the one in
/usr/share/common-licenses/Apache-2.0. The licences of the libraries and fonts
that they contain are in /usr/share/doc/qoi-viewer/licenses.

$(cat "$checkout/LICENSE-MIT")
END

mkdir "$root/DEBIAN"
touch "$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O "$root"/usr/bin/* | sed 's/^shlibs:Depends=//')
# The window loads these as it runs, so no tool finds them.
loaded='libegl1, libfontconfig1, libgl1, libwayland-client0, libwayland-egl1, libx11-6, libx11-xcb1,
 libxcursor1, libxi6, libxkbcommon0, libxkbcommon-x11-0'

(cd "$root" && find usr -type f -exec md5sum {} + | sort -k2 >DEBIAN/md5sums)
cat >"$root/DEBIAN/control" <<END
Package: qoi-viewer
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The QOI toolkit developers} <${DEBEMAIL:-nobody@example.invalid}>
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: $linked, desktop-file-utils, hicolor-icon-theme, shared-mime-info,
 $loaded
Recommends: libdbus-1-3, zenity | xdg-desktop-portal-backend
Section: graphics
Priority: optional
Description: viewer, converter and thumbnailer for QOI images
 The viewer shows a picture and where every byte of its QOI encoding goes, and
 follows the file as it changes. The qoi command converts, inspects and checks
 images, and makes thumbnails for file managers.
END

mkdir -p "$destination"
package=$destination/qoi-viewer_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "$package"
