# Exports a small matcap, and then a large one over it on a disk without room. Needs a mount namespace of its own.
# Usage: full-disk-export.sh TOOL FOLDER
set -eu
cd "$2"
mkdir disk
mount -t tmpfs -o size=96k tmpfs disk
"$1" export gold --target matcap --size 8 -o disk/out
cp -r disk/out before
status=0
"$1" export lambert --target matcap --size 160 -o disk/out 2> errors.txt || status=$?
((status == 2))
diff -r before disk/out
