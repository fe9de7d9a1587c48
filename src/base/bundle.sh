#!/bin/sh
# Prints C source that holds the named files, for bundle.h.
set -eu

echo '#include "beamplan/base/bundle.h"'
index=0
for file; do
    echo "static const unsigned char file$index[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    index=$((index + 1))
done

echo 'const BundledFile bundled_files[] = {'
index=0
for file; do
    echo "{\"${file##*/}\", (const char *)file$index, sizeof file$index - 1},"
    index=$((index + 1))
done
echo '{NULL, NULL, 0}};'
