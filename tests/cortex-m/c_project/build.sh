#!/bin/sh
# Usage: build.sh BUILD_TREE TOOLCHAIN WORK
# Installs the build tree under WORK, and builds this project there against it.
set -eu
here=$(dirname "$0")
rm -rf "$3"
cmake --install "$1" --prefix "$3/prefix" > /dev/null
cmake -S "$here" -B "$3" -G Ninja --toolchain "$2" -DCMAKE_BUILD_TYPE=MinSizeRel -DCMAKE_PREFIX_PATH="$3/prefix" \
  -DSTARTUP="$here/../../../ports/cortex-m"
cmake --build "$3"
