"""pyserial's RFC 2217 server on loopback, before a pty. It prints its TCP port, and then each control."""

import select
import socket
import sys

import serial
import serial.rfc2217


class Pty(serial.Serial):
    """A pty has no modem lines and no break, so these only report."""

    cts = dsr = ri = cd = False

    def _update_rts_state(self):
        print("rts", self._rts_state, flush=True)

    def _update_dtr_state(self):
        print("dtr", self._dtr_state, flush=True)

    def _update_break_state(self):
        print("break", self._break_state, flush=True)


class Client:
    def __init__(self, connection):
        self.write = connection.sendall


def serve(connection, port):
    manager = serial.rfc2217.PortManager(port, Client(connection))
    while True:
        ready, _, _ = select.select([connection, port], [], [])
        if port in ready:
            connection.sendall(b"".join(manager.escape(port.read(4096))))
        if connection in ready:
            data = connection.recv(4096)
            if not data:
                return
            port.write(b"".join(manager.filter(data)))


def main():
    port = Pty(sys.argv[1], timeout=0)
    listener = socket.create_server(("127.0.0.1", 0))
    print("listening on", listener.getsockname(), flush=True)
    while True:
        connection, _ = listener.accept()
        with connection:
            try:
                serve(connection, port)
            except ConnectionError:
                pass
        print("left at", port.baudrate, "baud", flush=True)


main()
