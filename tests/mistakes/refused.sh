#!/bin/sh
# Usage: refused.sh FILE COMPILER FLAG... Checks that the lines of FILE that end in a comment, and no others,
# draw a message from the compiler, and that it holds the comment's words.
set -eu
file=$1
shift
"$@" -fsyntax-only -Wno-error -Wno-unused-variable "$file" 2>&1 | awk -v file="$file" '
  BEGIN {
    while ((getline line < file) > 0) if (++count && match(line, /; +\/\/ /)) wanted[count] = substr(line, RSTART + RLENGTH)
  }
  / (error|warning): / {
    split($0, place, ":")
    if (place[1] != file || !(place[2] in wanted)) { print "unexpected: " $0; failed = 1 }
    else if (index($0, wanted[place[2]])) seen[place[2]] = 1
  }
  END {
    for (n in wanted) if (!(n in seen)) { print file ":" n ": no message with \"" wanted[n] "\""; failed = 1 }
    exit failed
  }'
