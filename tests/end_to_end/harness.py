"""Starts the real command as a user would, and reads what it wrote."""

import contextlib
import os
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np

REPOSITORY = Path(__file__).resolve().parents[2]
PATIENCE = 120  # seconds; only a hang reaches it

# Stochastic forcing, an adaptive step, unequal sides, and a last tile that is not full.
FORCED_DECK = """\
grid: {nx: 48, ny: 36, ly: 5}
physics: {viscosity: 0.02, drag: 0.1, beta: 0.5}
initial: {type: random, energy: 1, peak: 4, seed: 3}
forcing: {type: white_noise, wavenumber: 6, width: 3, energy_rate: 1, seed: 7}
time: {end: 2}
output:
  directory: run
  diagnostics: {every: 0.1}
  spectra: {every: 0.25}
  snapshots: {every: 1, fields: [vorticity, u, pressure]}
"""

# A run that is to be interrupted has no end in sight, so that no machine is fast enough to finish.
ENDLESS = ("--set", "time.end=1e5")


def settings(values):
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.002)


def status_of(pid):
    try:
        return Path(f"/proc/{pid}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return ""


def children(pid):
    everyone = (int(path.name) for path in Path("/proc").glob("[0-9]*"))
    return [other for other in everyone if f"\nPPid:\t{pid}\n" in status_of(other)]


def descendants(pid):
    return [member for child in children(pid) for member in (child, *descendants(child))]


def is_dead(pid):
    """A process has closed its files only once its last thread is gone."""
    status = status_of(pid)
    return not status or ("State:\tZ" in status and "Threads:\t1\n" in status)


class Process(subprocess.Popen):
    """A running command. `out` and `err` hold its text once it has finished."""

    def finish(self, expected=0):
        self.out, self.err = self.communicate(timeout=PATIENCE)
        assert self.returncode == expected, f"exit {self.returncode}\n{self.out}\n{self.err}"
        return self

    def wait_until(self, condition, what):
        def reached():
            running = self.poll() is None
            met = condition()
            assert met or running, f"exit {self.returncode} before {what}: {self.communicate()}"
            return met

        wait_until(reached, what)

    def wait_for(self, path):
        self.wait_until(path.exists, path.name)

    def kill_all(self):
        """kill -9 of the command and of any ranks that it started."""
        if self.poll() is not None:
            return
        self.send_signal(signal.SIGSTOP)  # so that it starts no more
        family = [*descendants(self.pid), self.pid]
        for pid in family:
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        wait_until(lambda: all(is_dead(pid) for pid in family), "the killed processes to end")
        self.communicate()


class Command:
    """The command, in a working directory that holds the forced deck as flow.yaml."""

    def __init__(self, binary, folder, environment):
        self.binary, self.folder, self.environment = binary, folder, environment
        self.results = folder / "run"
        self.started = []
        (folder / "flow.yaml").write_text(FORCED_DECK)

    def spawn(self, words, env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = Process(
            [str(word) for word in words],
            cwd=self.folder,
            env=self.environment | (env or {}),
            stdin=options.pop("stdin", subprocess.DEVNULL),
            encoding="utf-8",
            **options,
        )
        self.started.append(process)
        return process

    def start(self, *arguments, ranks=None, wrapper=(), **options):
        launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", ranks] if ranks else []
        return self.spawn([*launcher, *wrapper, self.binary, *arguments], **options)

    def __call__(self, *arguments, expect=0, **options):
        return self.start(*arguments, **options).finish(expect)

    def run(self, *arguments, **options):
        return self("run", "flow.yaml", *arguments, **options)

    def start_endless(self, *arguments, **options):
        """Returns once the run is well under way."""
        process = self.start("run", "flow.yaml", *ENDLESS, *arguments, **options)
        process.wait_for(snapshot(self.results, 1))
        return process

    def assert_resumes_exactly(self, *arguments, **options):
        """Takes the interrupted run a little further, and compares it with an uninterrupted one."""
        end = ("--set", f"time.end={len(list(self.results.glob('snapshots/*.h5'))) + 1}")
        resumed = self.run(*arguments, *end, **options)
        assert "Resuming from" in resumed.out
        self.run(*arguments, *end, "--output", "uninterrupted", "--threads", 1)
        assert_identical(self.results, self.folder / "uninterrupted")
        return resumed

    def wrote_nothing(self):
        return [path.name for path in self.folder.iterdir()] == ["flow.yaml"]

    def close(self):
        for process in self.started:
            process.kill_all()


def snapshot(directory, number):
    return directory / "snapshots" / f"snapshot_{number:06}.h5"


def read(path):
    """The datasets, and the numbers that a checkpoint keeps as attributes."""
    with h5py.File(path) as file:
        numbers = {name: file.attrs[name] for name in ("step", "dt") if name in file.attrs}
        return numbers | {name: dataset[()] for name, dataset in file.items()}


def snapshot_times(directory):
    return [read(path)["time"][0] for path in sorted(directory.glob("snapshots/*.h5"))]


def checkpoint_time(directory):
    return read(directory / "checkpoint.h5")["time"].item()


def assert_identical(first, second):
    """Every dataset of every result has the same bits."""

    def names(directory):
        files = {str(path.relative_to(directory)) for path in directory.rglob("*.h5")}
        return files - {"checkpoint.previous.h5"}

    assert names(first) == names(second) >= {"checkpoint.h5", "diagnostics.h5"}
    for name in sorted(names(first)):
        ours, theirs = read(first / name), read(second / name)
        assert ours.keys() == theirs.keys()
        for key, values in ours.items():
            np.testing.assert_array_equal(values, theirs[key], f"{name}: {key}", strict=True)
            assert values.tobytes() == theirs[key].tobytes(), f"{name}: {key}"
    assert (first / "snapshots.xdmf").read_text() == (second / "snapshots.xdmf").read_text()


def fingerprint(directory):
    """Changes if any visible file is added, removed or written."""
    files = (path for path in directory.rglob("[!.]*") if path.is_file())
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in files}
