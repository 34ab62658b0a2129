"""Movie files from a stream of RGB frames. One frame is held at a time."""

import contextlib
import itertools
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PIL import GifImagePlugin, Image


def write_mp4(frames: Iterator[Image.Image], path: Path, fps: float, ffmpeg: str) -> None:
    first = next(frames)
    command = [ffmpeg, "-y", "-loglevel", "error", "-f", "rawvideo", "-pixel_format", "rgb24"]
    command += ["-video_size", f"{first.width}x{first.height}", "-framerate", str(fps), "-i", "-"]
    # Players need yuv420p. Without "file:", a colon in the name would choose a protocol.
    command += [*_codec(ffmpeg), "-pix_fmt", "yuv420p", "-movflags", "+faststart", f"file:{path}"]
    with tempfile.TemporaryFile() as log:
        # A broken pipe means that ffmpeg has failed, and its log says why.
        with (
            contextlib.suppress(BrokenPipeError),
            subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as process,
        ):
            assert process.stdin is not None
            for frame in itertools.chain([first], frames):
                process.stdin.write(frame.tobytes())
        if process.wait() != 0:
            log.seek(0)
            cause = log.readline().decode(errors="replace").strip()
            raise OSError(f"ffmpeg failed: {cause or f'exit status {process.returncode}'}")


def _codec(ffmpeg: str) -> list[str]:
    """H.264 if this ffmpeg has it, looking only a few frames ahead to keep its memory small."""
    listing = subprocess.run(
        [ffmpeg, "-encoders"], stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    if b"libx264" in listing.stdout:
        return ["-c:v", "libx264", "-crf", "18", "-preset", "veryfast", "-threads", "2"]
    return ["-c:v", "mpeg4", "-q:v", "2"]


def write_gif(frames: Iterator[Image.Image], path: Path, fps: float) -> None:
    """Pillow's own `save` would keep every frame until the end."""
    first = next(frames)
    # The colour bar puts every colour in the first frame, so its palette serves for all.
    palette = first.quantize(256, Image.Quantize.MAXCOVERAGE)
    milliseconds = 10 * max(2, round(100 / fps))  # players slow down anything shorter than 20
    with path.open("wb") as file:
        file.writelines(GifImagePlugin.getheader(palette, info={"loop": 0})[0])
        for frame in itertools.chain([first], frames):
            indexed = frame.quantize(palette=palette, dither=Image.Dither.NONE)
            chunks = GifImagePlugin.getdata(indexed, duration=milliseconds)
            file.writelines(chunks)
            chunks.clear()  # Pillow keeps this list alive until a full garbage collection
        file.write(b";")
