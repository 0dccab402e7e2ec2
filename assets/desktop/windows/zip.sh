#!/usr/bin/env bash
# Makes the zip for Windows, on Linux, and prints its path.
# It needs Rust, python3, and Debian's gcc-mingw-w64-x86-64-win32 and zip.
# Usage: zip.sh [PROGRAMS [DESTINATION]]
#   PROGRAMS     a folder that holds qoi-viewer.exe and qoi.exe; by default they are built, optimised
#   DESTINATION  the folder that gets the zip; target/packages by default
set -euo pipefail

here=$(realpath "$(dirname "$0")")
checkout=$(realpath "$here/../../..")
. "$here/folders.sh"
programs=${1:-$builds/$target/release}
destination=$(realpath -m "${2:-$checkout/target/packages}")
[ $# -gt 0 ] || "$here/cargo.sh" build --release --locked -p qoi-viewer

# What every Windows 10 has. MinGW's own libraries, such as libgcc_s_seh-1, are what must not get in.
system_libraries='api-ms-win-[a-z0-9-]+|advapi32|bcrypt|bcryptprimitives|combase|comctl32|dwmapi|dwrite|gdi32|imm32'
system_libraries+='|kernel32|ktmw32|msvcrt|ntdll|ole32|oleaut32|opengl32|propsys|rpcrt4|shell32|shlwapi'
system_libraries+='|uiautomationcore|user32|userenv|uxtheme|ws2_32'

version=$(cargo pkgid --manifest-path "$checkout/viewer/Cargo.toml" | sed 's/.*[#@]//')
name=qoi-viewer-$version-windows-x64
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/$name
mkdir "$root"

for program in qoi.exe qoi-viewer.exe; do
    x86_64-w64-mingw32-strip -o "$root/$program" "$programs/$program"
    x86_64-w64-mingw32-objdump -p "$root/$program" >"$work/headers"
    if sed -n 's/.*DLL Name: //p' "$work/headers" | grep -Eivx "($system_libraries)\.dll" >&2; then
        echo "$program needs the libraries above, which Windows may lack" >&2
        exit 1
    fi
    x86_64-w64-mingw32-windres -O rc "$root/$program" >"$work/resources" || true
    if ! { grep -q ICON "$work/resources" && grep -q "\"FileVersion\", \"$version\"" "$work/resources"; }; then
        echo "$program lacks its icon or the version $version" >&2
        exit 1
    fi
done

"$here/../licenses.py" "$target" "$root/licenses"
cp /usr/share/doc/mingw-w64-common/copyright "$root/licenses/MINGW-W64.txt"
sed 's/$/\r/' "$here/README.txt" >"$root/README.txt"

mkdir -p "$destination"
(cd "$work" && zip -qr9 "$name.zip" "$name")
mv "$work/$name.zip" "$destination"
echo "$destination/$name.zip"
