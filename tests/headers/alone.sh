#!/bin/sh
# Usage, from the top of the sources: alone.sh COMPILER FLAG...
# Compiles each header alone. To save time, a header starts from a precompiled copy of one that it includes
# anyway, which declares nothing that it would not have seen.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# From the heaviest to the lightest. Both compilers take start.hpp.gch in place of start.hpp.
starts='gcd/proof/problem poly/sparse/sparse_poly poly/scalars/integers modarith/kernels/loops modarith/runtime/context'
for start in $starts; do
  mkdir -p "$work/$start"
  echo "#include <modlift/$start.hpp>" >"$work/$start/start.hpp"
  "$@" -x c++-header "$work/$start/start.hpp" -o "$work/$start/start.hpp.gch"
done
: >"$work/start.hpp"

status=0
find modarith poly gcd hensel ports/threads -path '*/include/*.hpp' | sort >"$work/headers"
while read -r header; do
  echo "#include <${header#*/include/}>" >"$work/alone.cpp"
  "$@" -nostdinc -M -MG -w "$work/alone.cpp" >"$work/included"
  chosen=.
  for start in $starts; do
    if grep -q "/$start.hpp" "$work/included"; then
      chosen=$start
      break
    fi
  done
  "$@" -fsyntax-only -include "$work/$chosen/start.hpp" "$work/alone.cpp" || status=1
done <"$work/headers"
echo "$(wc -l <"$work/headers") headers"
exit $status
