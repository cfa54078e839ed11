#!/bin/sh
# Merges what shard.sh left in a folder, and exits with the verdict. A set with a shard missing is refused.
#
#   merge.sh FOLDER
#
# A complete set moves to FOLDER/merged, so that a later run on changed inputs cannot take it for its own.
set -u
[ $# -eq 1 ] || { echo "usage: merge.sh FOLDER" >&2; exit 2; }
folder=$1

"${METAPROVE:-metaprove}" merge -- "$folder"/*.json
status=$?
case $status in
0 | 1 | 3) mkdir -p -- "$folder/merged" && rm -f -- "$folder"/merged/*.json && mv -- "$folder"/*.json "$folder/merged" ;;
esac
exit "$status"
