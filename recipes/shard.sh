#!/bin/sh
# Runs one shard of a check, unless its result is there already. Any scheduler can call this.
#
#   shard.sh FOLDER K N CHECK-ARGUMENTS...
#
# FOLDER/K.json appears only once the shard has finished, whatever its verdicts. One that was killed or ran out
# of time leaves none, so running every shard again repeats just those.
set -u
[ $# -ge 4 ] || { echo "usage: shard.sh FOLDER K N CHECK-ARGUMENTS..." >&2; exit 2; }
folder=$1 index=$2 count=$3
shift 3
[ -e "$folder/$index.json" ] && exit 0
mkdir -p -- "$folder" || exit 2

draft=$folder/$index.$$.partial
"${METAPROVE:-metaprove}" check --shard "$index/$count" --json "$@" >"$draft"
status=$?
if [ "$status" -le 3 ] && grep -q '^  "finished": true' -- "$draft"; then
  mv -- "$draft" "$folder/$index.json"
else
  echo "shard $index/$count did not finish (status $status); what it had is in $draft" >&2
  exit $((status > 1 ? status : 3))
fi
