#!/usr/bin/env bash
# Cargo for 64-bit Windows, on Linux. It needs Debian's gcc-mingw-w64-x86-64-win32.
# Usage: cargo.sh COMMAND [ARGUMENTS], such as: cargo.sh check --workspace --all-targets
set -euo pipefail
cd "$(dirname "$0")/../../.."
. assets/desktop/windows/folders.sh

# Prints the folder of the standard library's source.
library_source() {
    local root
    root=$(rustc --print sysroot)
    if [ ! -d "$root/lib/rustlib/src" ]; then
        root=$cache/rust-src-$rust_version
        [ -d "$root/lib/rustlib/src" ] ||
            micromamba create -q -y -p "$root" -c conda-forge --no-deps "rust-src=$rust_version" >&2 ||
            { echo "Rust's $target target is missing: add it with rustup, or install rust-src" >&2 && return 1; }
    fi
    echo "$root/lib/rustlib/src/rust/library"
}

build_standard_library() {
    local source work=$cache/std libraries=$cache/std/sysroot/lib/rustlib/$target/lib
    source=$(library_source)
    mkdir -p "$libraries"
    RUSTC_BOOTSTRAP=1 RUSTFLAGS='-Zforce-unstable-if-unmarked --cap-lints=allow' CARGO_PROFILE_RELEASE_DEBUG=0 \
        cargo build --release --locked --target "$target" --target-dir "$work" \
        --manifest-path "$source/sysroot/Cargo.toml" --features backtrace,panic-unwind
    cp "$work/$target"/release/deps/*.{rlib,rmeta} "$libraries"
    for object in rsbegin rsend; do
        RUSTC_BOOTSTRAP=1 rustc --target "$target" --emit=obj -o "$libraries/$object.o" "$source/rtstartup/$object.rs"
    done
    mv "$work/sysroot" "$sysroot"
    rm -r "$work"
}

mkdir -p "$cache"
exec 9>"$cache/lock"
flock 9

rust_version=$(rustc --version | cut -d' ' -f2)
sysroot=$cache/sysroot-$rust_version
if [ ! -d "$(rustc --print target-libdir --target "$target")" ]; then
    if [ -d "$sysroot" ] || ! rustup target add "$target" 2>/dev/null; then
        [ -d "$sysroot" ] || build_standard_library
        export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS=--sysroot=$sysroot
    fi
fi

export CARGO_TARGET_DIR=$builds CARGO_BUILD_TARGET=$target
# Cargo goes by dates, so it would take another checkout's build of our own crates for this one's.
if [ "$(cat "$cache/checkout" 2>/dev/null)" != "$PWD" ]; then
    rm -rf "$builds"/{,"$target"/}*/.fingerprint/qoi-{codec,image-plugin,viewer}-*
    echo "$PWD" >"$cache/checkout"
fi
# Without the lock's descriptor, which Wine's background processes would keep.
cargo "$@" 9>&-
