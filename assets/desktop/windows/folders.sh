# shellcheck shell=bash disable=SC2034
# Where builds for Windows go: outside the checkout, so that every checkout shares the compiled dependencies.
target=x86_64-pc-windows-gnu
cache=${XDG_CACHE_HOME:-$HOME/.cache}/qoi-toolkit/windows
builds=$cache/target
