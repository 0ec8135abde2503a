"""Reading back the pictures that tidalc draws."""
import ctypes
import re
import tempfile
import unittest
from collections import namedtuple
from pathlib import Path
from xml.etree import ElementTree

import support

Filled = namedtuple("Filled", "colour left top right bottom")


class Png:
    """Decoded by cairo, which tidalc needs to write it. A unit of the picture is two pixels."""

    def __init__(self, path):
        cairo = ctypes.CDLL("libcairo.so.2")
        cairo.cairo_image_surface_create_from_png.restype = ctypes.c_void_p
        cairo.cairo_image_surface_get_data.restype = ctypes.c_void_p
        surface = ctypes.c_void_p(cairo.cairo_image_surface_create_from_png(bytes(path)))
        assert cairo.cairo_surface_status(surface) == 0, f"{path} is no PNG"
        self.width = cairo.cairo_image_surface_get_width(surface)
        self.height = cairo.cairo_image_surface_get_height(surface)
        data = ctypes.string_at(cairo.cairo_image_surface_get_data(surface), 4 * self.width * self.height)
        self.pixels = memoryview(data).cast("I")
        cairo.cairo_surface_destroy(surface)

    def at(self, x, y):
        return f"#{self.pixels[int(2 * y) * self.width + int(2 * x)] & 0xffffff:06x}"

    def channels(self, x, y):
        return tuple(bytes.fromhex(self.at(x, y)[1:]))


def filled_shapes(path):
    """The colour and bounds of each plain fill in an SVG, in order."""
    found = []
    for element in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}path"):
        attributes = ";".join(f"{key}:{text}" for key, text in element.items())
        if fill := re.search(r"fill:rgb\(([\d.]+)%, ?([\d.]+)%, ?([\d.]+)%\)", attributes):
            numbers = [float(each) for each in re.findall(r"-?[\d.]+", element.get("d"))]
            colour = "#" + "".join(f"{round(float(each) * 2.55):02x}" for each in fill.groups())
            xs, ys = numbers[0::2], numbers[1::2]
            found.append(Filled(colour, min(xs), min(ys), max(xs), max(ys)))
    return found


class PictureTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def written(self, name, *arguments):
        support.output_of(*arguments, "-o", self.folder / name)
        return self.folder / name

    def assert_refused(self, status, words, *arguments):
        done = support.tidalc(*arguments)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertIn(words, done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])
