"""What every benchmark suite shares: finding peers, timing whole processes and printing ratios.

A suite is a module in suites/ whose CASES maps names to functions that take a Bench.
"""
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NEARMISS = os.environ.get("NEARMISS", str(ROOT / "bin" / "nearmiss"))

# A command that takes longer than this is run once.
LONG_SECONDS = 12


class CaseFailed(Exception):
    """A command failed, or a result was wrong."""


class MissingPeer(Exception):
    """A case cannot run for want of a peer."""


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    stderr: str


class Bench:
    def __init__(self, data, work, peers, repeat):
        self.data, self.work, self.peers, self.repeat = data, work, peers, repeat
        self.nearmiss = NEARMISS
        work.mkdir(parents=True, exist_ok=True)

    def peer(self, name):
        """The path of a peer's program, from --peer or PATH."""
        found = self.peers.get(name) or shutil.which(name)
        if not found:
            raise MissingPeer(f"{name} is not on PATH; give --peer {name}=PATH")
        return found

    def once(self, *command, stdout=os.devnull, env=None):
        """Times one whole process."""
        words = [str(word) for word in command]
        # Otherwise a command competes with the writing back of the one before it.
        os.sync()
        # A child's peak memory starts at ours, which an earlier case may have raised.
        Path("/proc/self/clear_refs").write_text("5")
        with open(stdout, "wb") as out, tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            process = subprocess.Popen(words, stdout=out, stderr=errors, cwd=self.work,
                                       env={**os.environ, **(env or {})})
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            errors.seek(0)
            text = errors.read().decode(errors="replace")
        if process.returncode:
            raise CaseFailed(f"{' '.join(words)}: status {process.returncode}: {text[-400:]}")
        return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, text)

    def time(self, *command, **options):
        """The median of several runs, or the only run of a long command."""
        runs = [self.once(*command, **options)]
        while len(runs) < self.repeat and runs[0].seconds < LONG_SECONDS:
            runs.append(self.once(*command, **options))
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def prepared(self, name, make):
        """A path in the work folder, which make(path) fills unless an earlier run did."""
        path, marker = self.work / name, self.work / f"{name}.done"
        if not marker.exists():
            make(path)
            marker.touch()
        return path

    @staticmethod
    def ratio(what, ours, peer, theirs, note=""):
        """Prints how many times faster nearmiss was. Times are Timings or seconds."""
        a, b = (getattr(value, "seconds", value) for value in (ours, theirs))
        print(f"  {what}: nearmiss {a:.2f} s, {peer} {b:.2f} s, {b / a:.2f}x{'; ' + note if note else ''}", flush=True)

    @staticmethod
    def note(text):
        print(f"  {text}", flush=True)

    def run_cases(self, cases):
        # The first start may build the jars and the class cache, and must not be timed.
        self.once(self.nearmiss, "--version")
        failed = False
        for name, case in cases:
            print(name, flush=True)
            try:
                case(self)
            except MissingPeer as reason:
                self.note(f"skipped: {reason}")
            except CaseFailed as reason:
                self.note(f"FAILED: {reason}")
                failed = True
        return int(failed)
