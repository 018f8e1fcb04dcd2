#!/bin/bash
# Runs a campaign on one allocation. Submit it again, and it resumes.
#
#   sbatch --ntasks=32 deploy/slurm.sbatch study.yaml [flags for interdict campaign]
#
# Submit it from the package's folder, or set INTERDICT_HOME to that. Every machine must see the folder and have node.
#
#SBATCH --job-name=interdict
#SBATCH --ntasks=16
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2G
#SBATCH --time=24:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

set -euo pipefail

if (($# == 0)); then
  echo "Name a campaign's file, as in: sbatch deploy/slurm.sbatch study.yaml" >&2
  exit 2
fi

home=${INTERDICT_HOME:-$SLURM_SUBMIT_DIR}
host=${INTERDICT_HOST:-$(hostname)}
port=${INTERDICT_PORT:-$((20000 + SLURM_JOB_ID % 10000))}
interdict=(node "$home/dist/interdict.cjs")

# Two tasks' worth of cores is left to the coordinator and the server. Dense graphs spend their time in the tree.
workers=$((SLURM_NTASKS - 2))
separators=${INTERDICT_SEPARATORS:-$((1 + workers / 8))}
heuristics=${INTERDICT_HEURISTICS:-$((1 + workers / 32))}
branches=$((workers - separators - heuristics))
if ((branches < 0)); then
  echo "Ask for at least $((2 + separators + heuristics)) tasks." >&2
  exit 2
fi

# Passwords travel in the environment, since any user of a machine can read its command lines.
password() { node -p '"p" + require("node:crypto").randomBytes(24).toString("hex")'; }
coordinator_password=$(password)
separator_password=$(password)
heuristic_password=$(password)
branch_password=$(password)
export INTERDICT_NATS="nats://$host:$port"

# The campaign keeps its checkpoints beside its table, so the server's data need not outlive the job.
store=$(mktemp -d)
steps=()
finish() {
  if ((${#steps[@]} > 0)); then
    # The nodes drain on SIGINT. Slurm logs SIGTERM as an error, and kills them if it is sent to srun: the last resort.
    scancel --signal=INT "$SLURM_JOB_ID" 2>/dev/null || true
    local deadline=$((SECONDS + 15)) step
    for step in "${steps[@]}"; do
      while ((SECONDS < deadline)) && kill -0 "$step" 2>/dev/null; do sleep 0.2; done
    done
    kill "${steps[@]}" 2>/dev/null || true
    wait "${steps[@]}" || true
  fi
  kill "$server" 2>/dev/null || true
  wait "$server" || true
  rm -rf "$store"
}

INTERDICT_COORDINATOR_PASSWORD=$coordinator_password INTERDICT_SEPARATOR_PASSWORD=$separator_password \
  INTERDICT_HEURISTIC_PASSWORD=$heuristic_password INTERDICT_BRANCH_PASSWORD=$branch_password \
  "${INTERDICT_NATS_SERVER:-nats-server}" --config "$home/deploy/nats.conf" --addr "$host" --port "$port" \
  --store_dir "$store" 2>"$store/log" &
server=$!
trap finish EXIT
until grep -qs "Server is ready" "$store/log"; do
  if ! kill -0 "$server" 2>/dev/null; then
    cat "$store/log" >&2
    exit 3
  fi
  sleep 0.2
done

start_nodes() {
  if (($2 == 0)); then return; fi
  # Left to itself, a step wants a CPU on every machine of the job, and would wait for ever for one that is full.
  local machines=${SLURM_JOB_NUM_NODES:-1}
  INTERDICT_NATS_USER=$1 INTERDICT_NATS_PASSWORD=$3 \
    srun --nodes="1-$(($2 < machines ? $2 : machines))" --ntasks="$2" --exact --no-kill --kill-on-bad-exit=0 --wait=0 --export=ALL \
    "${interdict[@]}" "$1" --log-level warn &
  steps+=($!)
}
start_nodes separator "$separators" "$separator_password"
start_nodes heuristic "$heuristics" "$heuristic_password"
start_nodes branch "$branches" "$branch_password"

INTERDICT_NATS_USER=coordinator INTERDICT_NATS_PASSWORD=$coordinator_password "${interdict[@]}" campaign "$@" &
coordinator=$!

# Shortly before the job's time is up, the coordinator saves and ends. A second signal would cut that short.
trap 'trap "" USR1; kill -TERM "$coordinator" 2>/dev/null || true' USR1
# When a job is cancelled or preempted, Slurm sends this to the coordinator too, so it must not be passed on.
trap "" TERM
# A signal ends the first wait early.
wait "$coordinator" || wait "$coordinator"
