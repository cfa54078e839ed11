#!/bin/sh
# Runs a check as a Slurm job array of N shards, waits, and merges them. Run it again to repeat the shards that
# failed.
#
#   slurm.sh FOLDER N CHECK-ARGUMENTS...
#
# The nodes must share the working folder, FOLDER and these recipes. sbatch takes its own options from variables
# such as SBATCH_PARTITION, SBATCH_TIMELIMIT and SBATCH_MEM_PER_NODE. CORES is the number of cores a shard gets.
set -u
[ $# -ge 3 ] || { echo "usage: slurm.sh FOLDER N CHECK-ARGUMENTS..." >&2; exit 2; }
folder=$1 count=$2 cores=${CORES:-1}
shift 2
recipes=$(cd "$(dirname "$0")" && pwd)
mkdir -p -- "$folder" || exit 2

missing=$(for index in $(seq "$count"); do [ -e "$folder/$index.json" ] || echo "$index"; done | paste -sd, -)
if [ -n "$missing" ]; then
  sbatch --wait --job-name metaprove --array "$missing" --cpus-per-task "$cores" --output "$folder/%a.log" \
    /dev/stdin "$recipes/shard.sh" "$folder" "$count" --jobs "$cores" "$@" >&2 <<'JOB'
#!/bin/sh
script=$1 folder=$2
shift 2
exec "$script" "$folder" "$SLURM_ARRAY_TASK_ID" "$@"
JOB
fi

exec "$recipes/merge.sh" "$folder"
