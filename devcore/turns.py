"""Taking turns at small work, which makes a full hall several times faster.

Reading a drawing is thousands of tiny NumPy calls, and each hands the interpreter to any waiting
thread. Side by side, visitors' threads spend more on those hand-overs than on the work.
"""

import threading

SMALL_WORK = threading.RLock()  # hold it for milliseconds, and never over a photo or the disk
