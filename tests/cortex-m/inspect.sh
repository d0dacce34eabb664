#!/bin/sh
# Usage: inspect.sh IMAGE BUDGET [BASELINE]
# Fails if the image's symbol table shows a heap, threads, exception support or streams, or matches $UNLINKED, or if the
# image takes more than 98% of BUDGET bytes of flash, beyond what the image BASELINE takes, or has a table in RAM.
set -eu

heap='malloc|calloc|realloc|sbrk|^_?free(_r)?$|^operator (new|delete)'
threads='pthread|gthread|std::mutex|__atomic_|__sync_'
exceptions='^__cxa_|_Unwind_|personality|__aeabi_unwind|std::__throw_|std::terminate|^typeinfo'
streams='std::(ios_base|basic_ios|locale|(basic_)?(i|o|io)stream|basic_streambuf)|printf|^__sinit$'

symbols=$(arm-none-eabi-nm --demangle --format=just-symbols "$1")
printf '%s\n' "$symbols" | grep -qx reset # A stripped image would prove nothing.
if printf '%s\n' "$symbols" | grep -E "$heap|$threads|$exceptions|$streams${UNLINKED:+|$UNLINKED}"; then
  echo "$1 links the symbols above" >&2
  exit 1
fi

data=$(arm-none-eabi-size "$1" | awk 'NR == 2 { print $2 }')
if [ "$data" -gt 64 ]; then
  echo "$1 has $data bytes of initialised data, which take RAM as well as flash" >&2
  exit 1
fi

flash() { arm-none-eabi-size "$1" | awk 'NR == 2 { print $1 + $2 }'; }
bytes=$(flash "$1")
[ $# -lt 3 ] || bytes=$((bytes - $(flash "$3")))
echo "${1##*/}: flash $bytes${3:+ more than ${3##*/}}, budget $2"
[ $((100 * bytes)) -le $((98 * $2)) ]
