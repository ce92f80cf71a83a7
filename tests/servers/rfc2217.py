"""pyserial's RFC 2217 server on loopback, before a pty. It prints its TCP port, and then each control.

With --no-purge-reply it purges without saying so, as some releases of ser2net do.
"""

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


class Manager(serial.rfc2217.PortManager):
    def rfc2217_send_subnegotiation(self, option, value=b""):
        if option == serial.rfc2217.SERVER_PURGE_DATA and "--no-purge-reply" in sys.argv:
            print("withheld the reply to purge", value[0], flush=True)
        else:
            super().rfc2217_send_subnegotiation(option, value)


def serve(connection, port):
    manager = Manager(port, Client(connection))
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
