import subprocess
import sys

INTERRUPTED = """
import _thread, signal, threading, time
from slugcorr.core.parallel import in_order

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it

def progress(stage, done, total):
    if done == 1:
        threading.Timer(0.5, _thread.interrupt_main).start()

try:
    in_order(time.sleep, [0, 0.5, *[600] * 20], 2, "Naps", progress)
except KeyboardInterrupt:
    print("interrupted")
"""


def test_an_interrupt_stops_the_workers_and_the_program_ends():
    done = subprocess.run([sys.executable, "-c", INTERRUPTED], capture_output=True, text=True, timeout=120)  # fmt: skip
    assert (done.stdout.strip(), done.returncode) == ("interrupted", 0)
    assert "Traceback" not in done.stderr
