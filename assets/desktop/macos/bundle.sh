#!/bin/sh
# Makes "QOI Viewer.app", which is how macOS learns that the viewer opens QOI files.
# Usage: bundle.sh PROGRAMS [DESTINATION]
#   PROGRAMS     the folder that holds qoi-viewer and qoi, such as target/release
#   DESTINATION  the folder that gets the bundle; ~/Applications by default
set -eu

programs=${1:?usage: bundle.sh PROGRAMS [DESTINATION]}
app=${2:-$HOME/Applications}/"QOI Viewer.app"
here=$(dirname "$0")
version=$("$programs/qoi" --version)

mkdir -p "$app/Contents/MacOS" "$app/Contents/Resources"
# macOS kills a signed program that was overwritten in place.
rm -f "$app/Contents/MacOS/qoi-viewer"
cp "$programs/qoi-viewer" "$app/Contents/MacOS/"
sed "s/@VERSION@/${version#qoi }/" "$here/Info.plist" >"$app/Contents/Info.plist"

if [ "$(uname)" = Darwin ]; then
    sips -s format icns "$here/../../icon.png" --out "$app/Contents/Resources/icon.icns" >/dev/null
    codesign --force --sign - "$app"
    /System/Library/Frameworks/CoreServices.framework/Frameworks/LaunchServices.framework/Support/lsregister -f "$app"
fi
echo "Made $app"
