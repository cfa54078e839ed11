#!/bin/sh
# Runs a check as N shards under GNU parallel, and merges them. Run it again to repeat the shards that failed.
#
#   parallel.sh FOLDER N CHECK-ARGUMENTS...
#
# GNU parallel takes its own options from $PARALLEL, such as --sshlogin for machines that share the folder.
set -u
[ $# -ge 3 ] || { echo "usage: parallel.sh FOLDER N CHECK-ARGUMENTS..." >&2; exit 2; }
folder=$1 count=$2
shift 2
recipes=$(cd "$(dirname "$0")" && pwd)

# Each job is a whole command line, so that parallel reads no {} in a predicate as its own.
# Each shard takes one core, since parallel starts one for each.
quote() { for word; do printf "'%s' " "$(printf %s "$word" | sed "s/'/'\\\\''/g")"; done; }
for index in $(seq "$count"); do
  printf '%s\0' "$(quote "$recipes/shard.sh" "$folder" "$index" "$count" --jobs 1 "$@")"
done | parallel --null --workdir . --env METAPROVE

exec "$recipes/merge.sh" "$folder"
