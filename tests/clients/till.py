"""A till on one open connection. Each line of input is `ask`, `drawer`, or a receipt's text."""

import sys

from escpos.printer import Network

host, port = sys.argv[1].split(":")
printer = Network(host, int(port))
for line in sys.stdin:
    if line == "ask\n":
        print(printer.is_online(), printer.paper_status(), flush=True)
    elif line == "drawer\n":
        printer.cashdraw(2)
    else:
        printer.text(line)
        printer.cut()
printer.close()
