#!/bin/bash
# One run for each value of a deck key, as a job array with one index per value, from 0:
#
#     sbatch --array=0-2 sweep.sbatch DECK physics.viscosity 1e-3 5e-4 2e-4
#
# Each run writes to runs/NAME-sweep/KEY=VALUE, and requeues itself as requeue.sbatch does.
# VORT2D names the command if it is not on the PATH. VORT2D_MAX_REQUEUES defaults to 100.
#
#SBATCH --job-name=vort2d-sweep
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=USR1@300
set -u

if (($# < 3)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo "usage: sbatch --array=0-N sweep.sbatch DECK KEY VALUE_0 ... VALUE_N" >&2
  exit 2
fi
deck=$1 key=$2 values=("${@:3}")
if ((SLURM_ARRAY_TASK_ID >= ${#values[@]})); then
  echo "there is no value number $SLURM_ARRAY_TASK_ID: use --array=0-$((${#values[@]} - 1))" >&2
  exit 2
fi
setting=$key=${values[SLURM_ARRAY_TASK_ID]}
name=$(basename -- "$deck")
directory=runs/${name%.*}-sweep/${setting//\//_over_}

terminated=false
trap 'terminated=true' TERM

srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" "${VORT2D:-vort2d}" run "$deck" \
  --set "$setting" --output "$directory"
status=$?

if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < ${VORT2D_MAX_REQUEUES:-100})) && ! $terminated; then
  # One task's SLURM_JOB_ID is that of the whole array, so name the task.
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_${SLURM_ARRAY_TASK_ID}"
fi
exit "$status"
