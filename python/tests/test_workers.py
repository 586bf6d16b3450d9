"""Threads, forked and spawned workers, and pickles."""

import multiprocessing
import os
import pickle
import sys
import threading

import pytest

import datdict

# The start of each program that forks. A child that hangs is ended by its alarm.
FORKING = """
    import os, signal, sys, threading, traceback, datdict

    def fork(work):
        if (pid := os.fork()) == 0:
            signal.alarm(120)
            try:
                work()
                sys.stdout.flush()
                os._exit(0)
            except BaseException:
                traceback.print_exc()
                os._exit(1)
        return pid

    def join(pid):
        assert os.waitpid(pid, 0)[1] == 0

    def check():
        assert "SHE" in d and d.scan("北京 he") == [(0, 2, 3), (3, 5, 0)]

    def report(work):
        try:
            work()
        except datdict.Error as error:
            print(type(error).__name__, error)

    d = datdict.open("words.dat")
"""


def test_a_thousand_forks_under_load(d, run):
    program = """
    done = threading.Event()

    def load(work):
        while not done.is_set():
            work()
            done.wait(0.001)

    text = "ushers in 北京 " * 20000
    works = [lambda: d.scan(text), lambda: d.count(text), lambda: datdict.build("other.dat", ["he"])]
    threads = [threading.Thread(target=load, args=[work]) for work in works]
    sys.setswitchinterval(0.0005)
    for thread in threads:
        thread.start()
    forks = 0
    try:
        for _ in range(250):
            for pid in [fork(check) for _ in range(4)]:
                join(pid)
                forks += 1
        assert all(thread.is_alive() for thread in threads)
    finally:
        done.set()
    check()
    print(forks)
    """
    assert run(FORKING + program) == "1000\n"


def test_children_fork_build_and_survive_a_cut(d, run):
    program = """
    def descend(depth):
        check()
        datdict.build(f"{depth}.dat", map(str, range(30000)))
        own = datdict.open(f"{depth}.dat")
        assert len(own.complete("")) == 30000 and own.scan("he 7", allow=d)
        if depth < 4:
            join(fork(lambda: descend(depth + 1)))
        os.truncate(own.path, 0)
        report(lambda: own.scan("7"))

    join(fork(lambda: descend(0)))
    """
    assert run(FORKING + program).count("CorruptError") == 5


def test_threads_of_a_child_race_to_open(d, run):
    program = """
    from concurrent.futures import ThreadPoolExecutor

    def race():
        sys.setswitchinterval(1e-6)
        with ThreadPoolExecutor(8) as pool:
            list(pool.map(lambda _: check(), range(16)))

    for _ in range(10):
        join(fork(race))
    """
    run(FORKING + program)


@pytest.mark.parametrize(
    "change",
    [
        "datdict.build('words.dat', ['other'])",
        "os.remove('words.dat')",
        "os.chdir('/')",
        "del os.memfd_create",
    ],
)
def test_a_child_has_the_dictionary_that_its_parent_opened(d, run, change):
    run(f"{FORKING}\n    {change}\n    join(fork(check))")


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("d.close()", "ClosedError"),
        ("del os.memfd_create; import tempfile; tempfile.tempdir = '/absent'", "ForkError datdict cannot load a copy"),
        (
            "r, w = os.pipe(); os.write(w, open('words.dat', 'rb').read()); os.close(w); d = datdict.open(f'/dev/fd/{r}')",
            "is no regular file",
        ),
    ],
)
def test_a_child_that_cannot_go_on_says_why(d, run, program, message):
    assert message in run(f"{FORKING}\n    {program}\n    join(fork(lambda: report(check)))")


def test_a_child_that_closes_all_descriptors_goes_by_the_path(d, run):
    program = """
    def daemon():
        os.closerange(3, 100)
        own = [open(__file__) for _ in range(20)]  # these take the numbers that were closed
        report(check)
        d.close()
        assert all(file.read() for file in own)

    join(fork(daemon))
    datdict.build("words.dat", ["other"])
    join(fork(daemon))
    """
    assert run(FORKING + program).count("ChangedError") == 1


@pytest.mark.skipif(os.geteuid() != 0, reason="only root has privileges to drop")
@pytest.mark.parametrize("name", ["words.dat", "words.dat.zst"])
def test_a_child_that_drops_privileges(d, run, name):
    program = """
    datdict.build(sys.argv[1], d)
    os.chmod(sys.argv[1], 0o600)
    d = datdict.open(sys.argv[1])
    for _ in range(2):
        join(fork(lambda: (os.setuid(65534), check())))
    """
    run(FORKING + program, name)


def test_the_limit_on_descriptors_stays(d, run):
    program = """
        import resource, datdict
        limit = (100, resource.getrlimit(resource.RLIMIT_NOFILE)[1])
        resource.setrlimit(resource.RLIMIT_NOFILE, limit)
        assert "he" in datdict.open("words.dat") and resource.getrlimit(resource.RLIMIT_NOFILE) == limit
    """
    run(program)


@pytest.mark.parametrize(("kilobytes", "want"), [(500_000, "refused"), (2_000_000, "True refused"), (4_000_000, "True True")])
def test_too_few_addresses(d, run, kilobytes, want):
    program = """
        import os, resource, sys, datdict
        resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[1]) << 10,) * 2)
        try:
            print("he" in (d := datdict.open("words.dat")), flush=True)
            if pid := os.fork():
                sys.exit(os.waitpid(pid, 0)[1] != 0)
            print("he" in d)
        except MemoryError as error:
            print("refused" if "ulimit -v" in str(error) else error)
    """
    assert run(program, str(kilobytes)).split() == want.split()


def test_exiting_with_queries_running(d, run):
    program = """
    def scan():
        while True:
            d.scan("she " * 10000)

    sys.kept = os.kept = d  # until the last modules go
    threading.Thread(target=scan, daemon=True).start()
    check()
    """
    run(FORKING + program)


def test_a_build_does_not_go_on_in_a_child(d, run):
    program = """
    def words():
        if pid := os.fork():
            join(pid)
        yield "other"

    report(lambda: print(datdict.build("words.dat", words())))
    """
    assert run(FORKING + program) == "ForkError a build cannot go on in a forked process; call datdict.build again there\n1\n"


def test_a_child_closes_only_its_own(d, run):
    run(FORKING + "\n    join(fork(d.close))\n    join(fork(lambda: globals().pop('d')))\n    check()")


def test_the_engine_takes_no_signal_of_the_program(d, run):
    program = """
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
    os.kill(os.getpid(), signal.SIGTERM)
    d.verify()
    print(signal.sigwait([signal.SIGTERM]).name)
    """
    assert run(FORKING + program) == "SIGTERM\n"


@pytest.mark.parametrize("method", ["fork", "forkserver", "spawn"])
def test_pools(d, method):
    texts = ["she", "北京", "x"]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(d.scan, texts).get(120) == d.scan_many(texts)
        datdict.build(d.path, ["other"])
        with pytest.raises(datdict.ChangedError, match="words.dat"):
            pool.map_async(d.scan, texts).get(120)


def test_a_pickle_is_a_path_and_a_checksum(make):
    d = make(map(str, range(10000)))
    data = pickle.dumps(d)
    assert len(data) < len(d.path) + 150
    copy = pickle.loads(data)
    assert (copy.path, copy.checksum, len(copy)) == (d.path, d.checksum, 10000)
    os.remove(d.path)
    with pytest.raises(FileNotFoundError):
        pickle.loads(data).scan("1")


@pytest.mark.parametrize("query", ["scan", "scan_many", "has_match", "count", "replace", "segment", "fuzzy", "match"])
def test_long_calls_release_the_gil(d, query):
    text = "x" * 100000 if query not in ("fuzzy", "match") else "x"
    argument, ran, gate = [text] if query == "scan_many" else text, [], threading.Lock()
    gate.acquire()
    thread = threading.Thread(target=lambda: ran.append(gate.acquire()))
    before = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that the other thread runs only if this one lets it
    try:
        thread.start()
        gate.release()
        for _ in range(200000):
            if getattr(d, query)(argument) is None or ran:
                break
        assert ran
    finally:
        sys.setswitchinterval(before)
        thread.join()
