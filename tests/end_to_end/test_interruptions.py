"""Signals, wall limits, and the other ways in which a run is disturbed."""

import signal
import time

import h5py
import numpy as np
import pytest
from harness import ENDLESS, checkpoint_time, fingerprint, read, settings, snapshot


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGUSR1", "SIGUSR2", "SIGXCPU"])
def test_signal_checkpoints_and_exits_75(vort2d, name):
    process = vort2d.start_endless()
    process.send_signal(signal.Signals[name])
    assert f"Stopped by {name}" in process.finish(75).err
    assert (
        checkpoint_time(vort2d.results) >= read(vort2d.results / "diagnostics.h5")["time"][-1] >= 1
    )
    vort2d.assert_resumes_exactly()


def test_nohup_keeps_a_run_going(vort2d):
    process = vort2d.start_endless(wrapper=["nohup"])
    process.send_signal(signal.SIGHUP)
    process.wait_for(snapshot(vort2d.results, len(list(vort2d.results.glob("snapshots/*"))) + 2))
    process.terminate()
    assert "Stopped by SIGTERM" in process.finish(75).err


def test_wall_limit(vort2d):
    assert (
        "Stopped by the wall limit" in vort2d.run(*ENDLESS, "--wall-limit", "0.3s", expect=75).err
    )
    vort2d.assert_resumes_exactly()


def test_job_that_is_out_of_time_still_gains_a_step(vort2d):
    job = {"SLURM_JOB_END_TIME": str(int(time.time()))}
    for step in (1, 2, 3):
        assert "wall limit" in vort2d.run(env=job, expect=75).err
        assert read(vort2d.results / "checkpoint.h5")["step"].item() == step
    vort2d.assert_resumes_exactly()


def test_wall_clock_checkpoints_change_no_bit(vort2d):
    process = vort2d.start_endless("--set", "output.checkpoint.every_wall=0.01s")
    process.wait_until(lambda: checkpoint_time(vort2d.results) > 1, "a checkpoint")
    process.kill_all()
    vort2d.assert_resumes_exactly()


def test_blow_up_keeps_the_rows_and_the_checkpoint(vort2d):
    vort2d.run()
    good = (vort2d.results / "checkpoint.h5").read_bytes()
    unstable = {"time.dt": 0.25, "output.diagnostics.every": 0.25}
    err = vort2d.run(*ENDLESS, *settings(unstable), expect=3).err
    assert "time.dt" in err
    assert "The checkpoint at t = 2 is untouched" in err
    assert (vort2d.results / "checkpoint.h5").read_bytes() == good
    rows = read(vort2d.results / "diagnostics.h5")
    assert 2 < rows["time"][-1] < 10
    assert np.isfinite(rows["energy"]).all()
    vort2d.assert_resumes_exactly()


def test_blow_up_is_never_checkpointed(vort2d):
    every_step = {
        "time.dt": 0.25,
        "output.diagnostics.every": 0.25,
        "output.checkpoint.every": 0.25,
    }
    vort2d.run(*ENDLESS, *settings(every_step), expect=3)
    for path in vort2d.results.rglob("*.h5"):
        assert all(np.isfinite(values).all() for values in read(path).values()), path


def test_full_disk_exits_1_and_the_checkpoint_stands(vort2d):
    vort2d.run()
    good = (vort2d.results / "checkpoint.h5").read_bytes()
    for room in (2000, len(good) - 1):
        limit = ["prlimit", f"--fsize={room}"]
        err = vort2d.run("--set", "time.end=3", wrapper=limit, expect=1).err
        assert err.count("vort2d: error") == 1
        assert "run/" in err
        assert "HDF5-DIAG" not in err
        assert (vort2d.results / "checkpoint.h5").read_bytes() == good
    vort2d.assert_resumes_exactly()


def flip_a_bit(path):
    data = bytearray(path.read_bytes())
    data[data.index(read(path)["vorticity_modes"].tobytes()[4000:4064])] ^= 1
    path.write_bytes(data)


def cut_short(path):
    path.write_bytes(path.read_bytes()[:3000])


@pytest.mark.parametrize("damage", [flip_a_bit, cut_short])
def test_damaged_checkpoint_gives_way_to_the_one_before(vort2d, damage):
    vort2d.run("--set", "output.checkpoint.every=0.5")
    damage(vort2d.results / "checkpoint.h5")
    resumed = vort2d.assert_resumes_exactly()
    assert "checkpoint.h5" in resumed.err
    assert "Resuming from t = 1.5," in resumed.out


def test_no_sound_checkpoint_is_a_failure_that_loses_nothing(vort2d):
    vort2d.run()
    for path in vort2d.results.glob("checkpoint*.h5"):
        flip_a_bit(path)
    before = fingerprint(vort2d.results)
    assert "checkpoint" in vort2d.run("--set", "time.end=3", expect=1).err
    assert fingerprint(vort2d.results) == before


def test_reader_holding_every_file_disturbs_nothing(vort2d):
    vort2d.run()
    held = {path.name: h5py.File(path) for path in vort2d.results.rglob("*.h5")}
    vort2d.assert_resumes_exactly("--set", "output.checkpoint.every=0.5")
    assert list(held["diagnostics.h5"]["time"]) == [n / 10 for n in range(21)]
    for file in held.values():
        file.close()


@pytest.mark.parametrize("flags", [(), ("--overwrite",)])
def test_second_run_in_a_live_directory_is_refused(vort2d, flags):
    first = vort2d.start_endless()
    first.send_signal(signal.SIGSTOP)  # alive, but not filling the disk meanwhile
    assert f"in use by another run (process {first.pid}" in vort2d.run(*flags, expect=2).err
    first.terminate()
    first.send_signal(signal.SIGCONT)
    first.finish(75)
    vort2d.assert_resumes_exactly()
