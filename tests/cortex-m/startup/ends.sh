#!/bin/sh
# Usage: ends.sh STATUS TEXT COMMAND...
# Fails unless the command ends with STATUS, and its last line is TEXT.
status=$1
text=$2
shift 2
output=$("$@" 2>&1)
found=$?
printf '%s\nstatus %s\n' "$output" "$found"
[ "$found" -eq "$status" ] && [ "$(printf '%s\n' "$output" | tail -n 1)" = "$text" ]
