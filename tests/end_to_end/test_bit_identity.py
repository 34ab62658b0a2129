"""A stochastically forced, adaptive run gives the same bits however it is run."""

import random
import time

import pytest
from harness import ENDLESS, assert_identical, checkpoint_time, read, settings


@pytest.fixture(params=["simd", "fftw"])
def engine(request):
    return ("--set", f"numerics.engine={request.param}")


def test_threads(vort2d, engine):
    vort2d.run(*engine, "--threads", 1)
    assert len(set(read(vort2d.results / "diagnostics.h5")["dt"])) > 10
    for threads in (2, 3):
        vort2d.run(*engine, "--threads", threads, "--output", f"threads{threads}")
        assert_identical(vort2d.results, vort2d.folder / f"threads{threads}")


# 18 lines of ky make 3 or 5 tiles, which split unevenly. 8 make 1 or 2, so some ranks get none.
@pytest.mark.usefixtures("needs_mpi")
@pytest.mark.parametrize(("ny", "counts"), [(36, (1, 2, 3, 4)), (15, (4,))])
@pytest.mark.parametrize("shared_memory", [1, 0])
def test_ranks(vort2d, engine, ny, counts, shared_memory):
    wrapper = ("env", f"VORT2D_SHARED_MEMORY={shared_memory}")
    deck = (*engine, *settings({"grid.ny": ny, "time.end": 1}))
    vort2d.run(*deck)
    for ranks in counts:
        out = vort2d.run(*deck, "--output", f"ranks{ranks}", ranks=ranks, wrapper=wrapper).out
        assert ranks == 1 or f"{ranks} ranks" in out
        assert_identical(vort2d.results, vort2d.folder / f"ranks{ranks}")


@pytest.mark.usefixtures("needs_mpi")
def test_resuming_on_other_counts(vort2d, engine):
    for ranks, threads in [(3, 1), (None, 3), (2, 2)]:
        brief = ("--threads", threads, "--wall-limit", "0.2s")
        vort2d.run(*engine, *ENDLESS, *brief, ranks=ranks, expect=75)
    vort2d.assert_resumes_exactly(*engine, ranks=4)


def test_dozens_of_kills(vort2d, engine, has_mpi):
    chance = random.Random(str(engine))
    # Checkpoints are so frequent that most kills land in the middle of a write.
    deck = ("run", "flow.yaml", *engine, *ENDLESS, "--set", "output.checkpoint.every_wall=0.003s")
    checkpoint = vort2d.results / "checkpoint.h5"

    def saved_time():
        try:
            return checkpoint_time(vort2d.results)
        except FileNotFoundError:
            return 0

    start_up = 0.02
    for kill in range(36):
        ranks = chance.randint(2, 4) if has_mpi and kill % 6 == 5 else None
        before, started = saved_time(), time.monotonic()
        process = vort2d.start(*deck, "--threads", chance.randint(1, 3), ranks=ranks)
        if kill % 3 == 0:  # while it starts or resumes
            time.sleep(chance.uniform(0, start_up))
        else:
            process.wait_until(lambda before=before: saved_time() > before, "a new checkpoint")
            start_up = start_up if ranks else time.monotonic() - started
            time.sleep(chance.uniform(0, 0.04))
        assert process.poll() is None, process.communicate()
        process.kill_all()
        for path in vort2d.results.rglob("*.h5"):
            assert read(path), path
        assert checkpoint.exists() or before == 0
    vort2d.assert_resumes_exactly(*engine)
