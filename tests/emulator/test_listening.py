import threading

from app.emulator.machine import Machine
from models.instruments.catalog import E96


def test_a_write_that_comes_while_a_listener_joins_reaches_it():
    machine, heard = Machine(E96), {}
    written = threading.Event()

    def write():
        machine.memory.write("part.1.level", b"\x21")
        written.set()
        machine.memory.announce()

    class Ear:
        def values_changed(self, values):
            if not heard:
                transport.start()
                written.wait()
            heard.update(values)

    transport = threading.Thread(target=write)
    machine.listen(Ear())
    transport.join()
    assert heard["part.1.level"] == b"\x21"
