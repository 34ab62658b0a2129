"""What a run shows on a terminal and in a log, and that losing either loses nothing."""

import contextlib
import os
import pty
import re

from harness import ENDLESS, read, settings, snapshot, snapshot_times


def test_log_has_plain_lines_and_a_summary(vort2d):
    out = vort2d.run().out
    assert out.isascii()
    assert not set(out) & {"\r", "\x1b"}
    assert re.search(r" 50%  t 1  step \d+  dt \S+  energy \S+  casimir4 drift \S+ .* left", out)
    assert out.endswith("Results are in run: 3 snapshots, 21 diagnostics rows, 9 spectra.\n")


def test_drift_is_from_the_start_of_the_run_even_after_a_resume(vort2d):
    vort2d.run()
    shown = re.findall(r"drift (\S+)", vort2d.run("--set", "time.end=3").out)[-1]
    casimir4 = read(vort2d.results / "diagnostics.h5")["casimir4"]
    assert shown == f"{casimir4[-1] / casimir4[0] - 1:+.2e}"


def test_quiet_prints_nothing(vort2d):
    assert vort2d.run("--quiet").out == ""


def test_terminal_has_a_bar(vort2d):
    screen, terminal = pty.openpty()
    process = vort2d.start("run", "flow.yaml", stdout=terminal, env={"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):  # how a terminal ends
        while text := os.read(screen, 4096):
            shown += text
    os.close(screen)
    process.finish()
    assert re.search(r"\r█+░+ +50%  t 1 +dt \S+  E \S+ +Δ⟨ω⁴⟩ \S+ +\S+ left", shown.decode())
    assert "\r\x1b[KReached t = 2" in shown.decode()


def test_closed_pipe_does_not_end_the_run(vort2d):
    reader, writer = os.pipe()
    os.close(reader)
    vort2d.run(stdout=writer, stderr=writer)
    os.close(writer)
    assert snapshot_times(vort2d.results) == [0, 1, 2]


def test_hung_up_terminal_leaves_a_checkpoint(vort2d):
    screen, terminal = pty.openpty()
    streams = {"stdin": terminal, "stdout": terminal, "stderr": terminal}
    wrapper = ["env", "--default-signal=HUP", "setsid", "--ctty"]
    process = vort2d.start("run", "flow.yaml", *ENDLESS, wrapper=wrapper, **streams)
    os.close(terminal)
    process.wait_for(snapshot(vort2d.results, 1))
    os.close(screen)
    process.finish(75)
    vort2d.assert_resumes_exactly()


def test_under_resolution_is_reported_once(vort2d):
    err = vort2d.run(*settings({"physics.viscosity": 0, "time.end": 5}), "--quiet").err
    assert err.count("warning") == 1
    assert "resol" in err
