"""Writes a receipt with python-escpos, for a thermal printer, to standard output."""

import contextlib
import sys

from escpos.printer import Dummy
from PIL import Image, ImageDraw


def receipt() -> bytes:
    logo = Image.new("1", (256, 96), 1)
    ImageDraw.Draw(logo).ellipse((4, 4, 92, 92), outline=0, width=10)
    printer = Dummy()
    printer.set(align="center")
    printer.image(logo)
    printer.set(align="center", double_height=True, double_width=True, bold=True)
    printer.textln("CAFÉ")
    printer.set_with_default()
    printer.textln("Crème".ljust(43) + "12.50")
    printer.textln("-" * 48)
    printer.set_with_default(align="center")
    printer.barcode("4006381333931", "EAN13")
    printer.qr("https://example.org/r/42", native=True, size=5)
    printer.cashdraw(2)
    printer.cut()
    return bytes(printer.output)


# The library prints its remarks.
with contextlib.redirect_stdout(sys.stderr):
    stream = receipt()
sys.stdout.buffer.write(stream)
