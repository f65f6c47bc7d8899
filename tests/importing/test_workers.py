import os
import sys
from contextlib import closing

import pytest

from authorities.importing import workers


def die_while_answering():
    pipe = sys._getframe(1).f_locals["pipe"]
    os.write(pipe.fileno(), (1000).to_bytes(4, "big") + b"the beginning of 1000 bytes")
    os._exit(1)


@pytest.mark.skipif(sys.platform == "win32", reason="A pipe is no file descriptor there.")
def test_an_answer_that_is_cut_short_is_not_waited_for():
    with closing(workers.Pool()) as pool:
        assert pool.submit(pow, 2, 3).result(90) == 8
        with pytest.raises(workers.WorkerLost):
            pool.submit(die_while_answering).result(90)
