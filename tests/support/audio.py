"""Reading and writing WAV files, for tests of sound."""
import math
import wave
from pathlib import Path

CENTRED = 0.4 * math.sqrt(0.5)  # the level at which a centred voice plays a sample


class Sound:
    """A WAV file's channels, as lists of numbers from -1 to 1."""

    def __init__(self, path):
        with wave.open(str(path)) as file:
            self.rate, width, channels = file.getframerate(), file.getsampwidth(), file.getnchannels()
            data = file.readframes(file.getnframes())
        scale = 2 ** (8 * width - 1)
        values = [int.from_bytes(data[i:i + width], "little", signed=True) / scale for i in range(0, len(data), width)]
        self.channels = [values[i::channels] for i in range(channels)]
        self.left, self.right = self.channels[0], self.channels[-1]
        self.seconds = len(self.left) / self.rate
        self.peak = max(map(abs, values), default=0)

    def ticks(self):
        """The frames at which the left channel rises out of silence."""
        pairs = zip([0] + self.left, self.left)
        return [frame for frame, (before, now) in enumerate(pairs) if abs(before) < 0.01 <= abs(now)]


def write_sample(path, values, rate=48000):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(b"".join(round(value * 32767).to_bytes(2, "little", signed=True) for value in values))


def write_tick(path, level=1.0):
    """A sample that is one loud frame and then silence."""
    write_sample(path, [level] + [0] * 200)
