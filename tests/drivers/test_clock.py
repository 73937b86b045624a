import threading
import time

from sootline.drivers.clock import ScaledClock


def test_a_fast_clock_waits_for_a_thread_that_has_yet_to_start():
    clock = ScaledClock(1000)
    thread = threading.Thread(target=clock.leave)
    clock.expect(thread)
    held_s = clock.now()
    time.sleep(0.01)
    assert clock.now() - held_s <= 0.05 + 1e-9
    thread.start()
    thread.join()
    time.sleep(0.01)
    assert clock.now() - held_s >= 10
