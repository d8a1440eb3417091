"""A signal stops a solve. Each of these would otherwise go on for hours, or end in the wrong way."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import highspy
import numpy as np
import pytest
from scipy import sparse

from flexramp import FlexrampError
from solvers.market import backend, searcher
from solvers.market.program import Matrices, Program
from solvers.market.simplex import Simplex
from tests.support.cluster import process, wait_for
from tests.support.searchers import searchers, searchers_under


def market_split(rows):
    """Cornuejols and Dawande's: halve several sums at once. With seven, branching takes days."""
    weights = np.random.default_rng(0).integers(0, 100, (rows, 10 * (rows - 1))).astype(float)
    matrix, halves = sparse.csr_array(np.c_[weights, np.eye(rows), -np.eye(rows)]), weights.sum(axis=1) // 2
    chosen = np.arange(matrix.shape[1]) < weights.shape[1]
    return Matrices(1.0 * ~chosen, 0.0 * chosen, np.where(chosen, 1, np.inf), chosen, matrix, halves, halves)


def packing(size, per_row):
    """The most that can be put in variables of at most 9, of which weighted sums are at most 3."""
    rng = np.random.default_rng(0)
    places = np.repeat(np.arange(size), per_row), rng.integers(0, size, size * per_row)
    matrix, each = sparse.csr_array((rng.random(size * per_row), places), (size, size)), np.ones(size)
    return Matrices(-rng.random(size), 0 * each, 9 * each, each == 0, matrix, -np.inf * each, 3 * each)


def three_of_two_and_a_half():
    """The least whole number from 2.5."""
    one = np.ones(1)
    return Matrices(one, 0 * one, 9 * one, one == 1, sparse.csr_array([[1.0]]), 2.5 * one, np.inf * one)


@contextmanager
def soon(act):
    earlier, timer = signal.signal(signal.SIGINT, signal.default_int_handler), threading.Timer(0.3, act)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, earlier)


def ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


def test_ctrl_c_ends_the_first_search_of_a_process_and_the_next_search_works():
    searcher.stop()
    with soon(ctrl_c), pytest.raises(KeyboardInterrupt):
        backend.solve(market_split(7))
    assert searchers_under(os.getpid()) == set()
    assert backend.solve(three_of_two_and_a_half()).objective == 3


def test_ctrl_c_stops_a_linear_solve_short_of_its_end():
    simplex = Simplex(Program())
    with soon(ctrl_c), pytest.raises(KeyboardInterrupt):
        simplex.solve(packing(10_000, 12))
    assert simplex._highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
    assert simplex._highs.getOptionValue("time_limit")[1] == np.inf


def test_a_search_whose_process_is_killed_is_an_error_and_never_an_infeasible_market():
    def kill():
        for pid in searchers_under(os.getpid()):
            os.kill(pid, signal.SIGKILL)

    with soon(kill), pytest.raises(FlexrampError, match="the solver highs failed: its process ended with status -9"):
        backend.solve(market_split(7))


def test_threads_that_search_at_once_each_get_their_own_answer():
    def least(lower):
        problem = three_of_two_and_a_half()
        problem.row_lower[0] = lower
        return backend.solve(problem).objective

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(least, np.arange(8) + 0.5)) == list(range(1, 9))


@pytest.mark.slow
def test_a_search_does_not_outlive_a_program_that_is_killed():
    script = (
        "from tests.solvers.test_interrupts import *\n"
        "backend.solve(three_of_two_and_a_half())\n"
        "threading.Timer(0.5, print, ['searching'], {'flush': True}).start()\n"
        "backend.solve(market_split(7))"
    )
    with process([sys.executable, "-c", script], stdout=subprocess.PIPE) as program:
        assert program.stdout.readline() == b"searching\n"
        [pid] = searchers_under(program.pid)
        program.kill()
        wait_for(lambda: pid not in searchers())
