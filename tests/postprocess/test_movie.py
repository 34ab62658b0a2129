"""`vort2d-post movie`."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageSequence

needs_ffmpeg = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")


def test_without_ffmpeg_a_gif_on_a_steady_scale(solve, post, tmp_path, monkeypatch):
    # One mode, halved by drag between snapshots. A scale for each frame would hide that.
    settings = "initial.vorticity=sin(x)*sin(y)", "physics.drag=4*log(2)"
    run = solve("euler", tmp_path / "run", *settings, "output.snapshots.fields=[streamfunction]")
    monkeypatch.setenv("PATH", "")
    assert "an MP4 needs ffmpeg" in post("movie", run, "-o", "a.mp4", status=1).err
    post("movie", run, "--fps", 10, "--dpi", 60)
    with Image.open(run / "vorticity.gif") as gif:
        assert (gif.info["duration"], gif.info["loop"]) == (100, 0)
        frames = [np.asarray(frame.convert("L")) for frame in ImageSequence.Iterator(gif)]
    assert len(frames) == 3
    assert frames[0].mean() + 5 < frames[1].mean() < frames[2].mean() - 5
    np.testing.assert_array_equal(frames[0][:, -50:], frames[2][:, -50:])  # the colour bar


@needs_ffmpeg
def test_an_mp4_under_an_awkward_name(forced, post, tmp_path):
    directory = tmp_path / "-a:b $(c) %d"
    directory.mkdir()
    post("movie", forced, "--field", "okubo_weiss", "--start", 0.25, f"-o./{directory.name}/m.mp4")
    assert [path.name for path in directory.iterdir()] == ["m.mp4"]
    query = ["-count_frames", "-show_entries", "stream=pix_fmt,nb_read_frames", "-of", "csv=p=0"]
    probe = subprocess.check_output(["ffprobe", "-v", "error", *query, directory / "m.mp4"])
    assert probe.split() == [b"yuv420p,4"]


def test_a_failing_ffmpeg_leaves_the_old_movie(forced, post, tmp_path, monkeypatch):
    (tmp_path / "ffmpeg").write_text("#!/bin/sh\necho out of luck >&2\nexit 1\n")
    (tmp_path / "ffmpeg").chmod(0o755)
    (tmp_path / "m.mp4").write_text("old")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "ffmpeg failed: out of luck" in post("movie", forced, "-o", "m.mp4", status=1).err
    assert (tmp_path / "m.mp4").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["ffmpeg", "m.mp4"]


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_memory_does_not_grow_with_the_snapshots(solve, tmp_path):
    settings = "grid.nx=128", "grid.ny=128", "time.end=1.99", "output.snapshots.every=0.01"
    run = solve("euler", tmp_path / "run", *settings)
    # The peak of a fresh process after 20 snapshots, and after 200.
    script = """if True:
        import re, sys
        from vort2d._cli import main
        for end in ("0.19", "1.99"):
            assert main(["movie", sys.argv[1], "-o", sys.argv[2], "--dpi=50", "--end", end]) == 0
            print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
    """
    command = [sys.executable, "-c", script, run, tmp_path / "m.gif"]
    lines = subprocess.check_output(command, env=os.environ | {"DISPLAY": ""}).splitlines()
    short, long = int(lines[1]), int(lines[3])
    # Keeping the snapshots would add 23 MB, and the frames 11 MB at one byte a pixel.
    assert long - short < 8000  # kB
