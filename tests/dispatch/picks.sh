#!/bin/sh
# Usage: picks.sh KERNEL EMULATOR... PROGRAM
# Checks that the program picks KERNEL, and gets a planted gcd right that is long enough for vector code.
set -eu
kernel=$1
shift

planted='(1 + 2*w + 3*x^2 + 5*x*y + 7*y*z^3)^7'
expected=$("$@" expand "$planted")
output=$("$@" gcd --stats "$planted * ((w + x + y + z)^8 + 1)" "$planted * ((w - x*y + z + 2)^8 + x)" 2>&1)
printf '%s\n' "$output" | grep -qxF "$expected"
printf '%s\n' "$output" | grep -x "kernel=$kernel"
