#!/bin/bash
# One run that puts itself back in the queue until it reaches time.end:
#
#     sbatch [SBATCH OPTIONS] requeue.sbatch DECK [OPTIONS OF vort2d run]
#
# VORT2D names the command if it is not on the PATH. VORT2D_MAX_REQUEUES defaults to 100.
#
#SBATCH --job-name=vort2d
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --cpus-per-task=8
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
# Without the prefix B:, the signal goes to the tasks that srun started and not to this shell.
#SBATCH --signal=USR1@300
set -u

if (($# == 0)); then
  echo "usage: sbatch requeue.sbatch DECK [OPTIONS OF vort2d run]" >&2
  exit 2
fi
for argument in "$@"; do
  if [[ $argument == --overwrite* ]]; then
    echo "--overwrite would discard the results at every requeue: use a new --output" >&2
    exit 2
  fi
done

# TERM means that the job was cancelled, or that SLURM is requeuing it already. Trapping it also
# keeps this shell, and so the job, alive while the tasks write their checkpoint.
terminated=false
trap 'terminated=true' TERM

srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" "${VORT2D:-vort2d}" run "$@"
status=$?

if ((status == 75)) && ! $terminated; then
  if ((${SLURM_RESTART_COUNT:-0} < ${VORT2D_MAX_REQUEUES:-100})); then
    scontrol requeue "$SLURM_JOB_ID"
  else
    echo "requeued ${SLURM_RESTART_COUNT:-0} times: submit the job again to continue" >&2
  fi
fi
exit "$status"
