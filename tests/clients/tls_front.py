"""TLS in front of the port that is named, by the files `laser.pem` and `ciphers`.

Prints its own port. A plain request is told to upgrade.
"""

import socket
import ssl
import sys
import threading
from pathlib import Path


def pass_on(source: socket.socket, target: socket.socket) -> None:
    while data := source.recv(65536):
        target.sendall(data)
    target.close()


def serve(plain: socket.socket) -> None:
    if plain.recv(1, socket.MSG_PEEK) != b"\x16":
        plain.recv(65536)
        plain.sendall(b"HTTP/1.1 426 Upgrade Required\r\nContent-Length: 0\r\n\r\n")
        return
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.maximum_version = ssl.TLSVersion.TLSv1_2
    context.set_ciphers(Path("ciphers").read_text())
    context.load_cert_chain("laser.pem")
    secured = context.wrap_socket(plain, server_side=True)
    behind = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
    threading.Thread(target=pass_on, args=(behind, secured)).start()
    pass_on(secured, behind)


listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1], flush=True)
while True:
    threading.Thread(target=serve, args=(listener.accept()[0],)).start()
