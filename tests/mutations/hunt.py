"""Finds which mutants of some modules a set of tests lets through.

Starting Python and pytest for each mutant would take most of the time, so that is done once:

1. The modules are imported with a probe before each statement, and the tests run once. That shows which tests reach
   which statement, and how long each takes.
2. For each mutant the process forks, gives the one function its changed code, and runs the tests that reach the
   change, until one fails. The last killers go first, and then the quickest.
3. A change to code that runs at import cannot be made in that way. Its fork imports everything again.
"""

import ast
import contextlib
import functools
import gc
import importlib
import multiprocessing
import multiprocessing.connection
import os
import signal
import sys
import time
from collections import defaultdict
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType

import pytest

REACHED = set()  # the file and line of each statement that has run
FORK = multiprocessing.get_context("fork")
_SURVIVED, _KILLED = 0, 10  # a fork's exit status; death by a timer is a kill too, and all else is our own fault
_TIMERS = (-signal.SIGPROF, -signal.SIGALRM)
_LONGEST_WAIT_S = 180  # for a test that a mutant leaves waiting, and using no processor time
_PYTEST = ["-q", "-x", "--capture=sys", "--assert=plain", "-o", "tmp_path_retention_policy=failed"]
_PYTEST += ["-p", "no:cacheprovider", "-p", "no:xdist"]


def survivors(mutants, tests, jobs):
    """The names of the mutants that pass `tests`, or None if the tests fail with no mutant. Call it in a fork."""
    hunt = _Hunt(mutants, tests, jobs)
    _import_changed({file: functools.partial(_with_probes, file) for file in hunt.sources})
    pytest.main([*_PYTEST, *tests], plugins=[hunt])
    return hunt.survivors


class _Hunt:
    """A pytest plugin that takes over the running of the tests."""

    def __init__(self, mutants, tests, jobs):
        self.mutants = mutants
        self.tests = tests
        self.jobs = jobs
        self.sources = {mutant.file: Path(mutant.file).read_text(encoding="utf-8") for mutant in mutants}
        self.survivors = None
        self.at_import = set()  # each a file and a line
        self.reaching = defaultdict(list)  # the tests, by file and line
        self.seconds = {}  # by test
        self.last_kill = {}  # by test: how many kills came before its latest
        self.functions = {}  # by file and first line

    def pytest_runtestloop(self, session):
        for file in self.sources:
            importlib.import_module("sootline." + file.removesuffix(".py").replace("/", "."))
        self.at_import = set(REACHED)
        self._run_unchanged(session)
        if not session.testsfailed:
            self._index_functions()
            self.survivors = self._run_mutants(session)
        return True

    def _run_unchanged(self, session):
        for item, following in _with_following(session.items):
            if session.testsfailed:
                return
            REACHED.clear()
            _forget_cached_results()
            started_s = time.process_time()
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
            self.seconds[item] = time.process_time() - started_s
            for place in REACHED:
                self.reaching[place].append(item)
        _forget_cached_results()

    def _index_functions(self):
        files = {Path(file).resolve(): file for file in self.sources}
        for each in gc.get_objects():
            code = each.__code__ if type(each) is FunctionType else None
            is_ours = code and "sootline" in code.co_filename and code.co_name != "<lambda>"
            if is_ours and (file := files.get(Path(code.co_filename).resolve())):
                self.functions[file, code.co_firstlineno] = each
        gc.freeze()  # or each fork would copy the memory that a search for garbage touches

    def _run_mutants(self, session):
        found, running, waiting = [], {}, list(reversed(self.mutants))
        while waiting or running:
            while waiting and len(running) < self.jobs:
                mutant = waiting.pop()
                items = self._tests_for(mutant, session)
                at_test = FORK.RawValue("i", -1)
                process = FORK.Process(target=self._try, args=(mutant, items, at_test, session))
                process.start()
                running[process.sentinel] = (process, mutant, items, at_test)
            # A process that a test started may hold a sentinel open, so this also looks for itself.
            multiprocessing.connection.wait(running, timeout=1)
            for sentinel in [key for key, (process, *_) in running.items() if not process.is_alive()]:
                process, mutant, items, at_test = running.pop(sentinel)
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)  # what the fork's tests left running
                if process.exitcode == _SURVIVED:
                    found.append(mutant.name)
                elif process.exitcode not in (_KILLED, *_TIMERS):
                    raise RuntimeError(f"{mutant.name}: its fork ended with status {process.exitcode}")
                elif at_test.value >= 0:
                    self.last_kill[items[at_test.value]] = len(self.mutants) - len(waiting)
                process.close()
        return found

    def _runs_at_import(self, mutant):
        return mutant.function_line is None or (mutant.file, mutant.line) in self.at_import

    def _tests_for(self, mutant, session):
        items = session.items if self._runs_at_import(mutant) else self.reaching[mutant.file, mutant.line]
        return sorted(items, key=lambda item: (-self.last_kill.get(item, 0), self.seconds[item]))

    def _try(self, mutant, items, at_test, session):
        os.setpgrp()
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
        runner = _UntilFailure({item.nodeid: self.seconds[item] for item in items}, at_test)
        if self._runs_at_import(mutant):
            _import_changed({mutant.file: mutant.tree})
            _forget_imports()
            pytest.main([*_PYTEST, *self.tests], plugins=[runner])
            os._exit(_KILLED)  # it could not even be imported
        function = self.functions[mutant.file, mutant.function_line]
        module = compile(mutant.tree(self.sources[mutant.file]), function.__code__.co_filename, "exec")
        function.__code__ = next(code for code in _code_in(module) if _is_same_function(code, function.__code__))
        session.config.pluginmanager.register(runner)
        runner.run(items)


class _UntilFailure:
    """A pytest plugin that ends the process at the first failure, or after the last test."""

    def __init__(self, seconds, at_test):
        self._seconds = seconds  # by each test's id, in the order to run them
        self._at_test = at_test

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            os._exit(_KILLED)
        items = {item.nodeid: item for item in session.items}
        self.run([items[name] for name in self._seconds if name in items])

    def run(self, items):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        for index, (item, following) in enumerate(_with_following(items)):
            self._at_test.value = index
            signal.setitimer(signal.ITIMER_PROF, 10 + 5 * self._seconds[item.nodeid])
            signal.alarm(_LONGEST_WAIT_S)
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
        os._exit(_SURVIVED)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if call.excinfo and not call.excinfo.errisinstance((pytest.skip.Exception, pytest.xfail.Exception)):
            os._exit(_KILLED)


def _with_probes(file, source):
    """The module's tree, in which each statement of a function first notes that it was reached."""

    def probe(statement):
        (call,) = ast.parse(f"__import__({__name__!r}).REACHED.add(({file!r}, {statement.lineno}))").body
        for node in ast.walk(call):
            ast.copy_location(node, statement)
        return call

    tree = ast.parse(source)
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)]
    for node in {node for function in functions for node in ast.walk(function)}:
        for field in ("body", "orelse", "finalbody"):
            if isinstance(block := getattr(node, field, None), list):
                block[:] = [each for statement in block for each in (probe(statement), statement)]
    return tree


def _import_changed(changes):
    """From now on each of these files is imported as the tree that its function makes of its source."""
    by_path = {Path(file).resolve(): change for file, change in changes.items()}

    def get_code(loader, name):
        if change := name.startswith("sootline.") and by_path.get(Path(loader.path).resolve()):
            return compile(change(Path(loader.path).read_text(encoding="utf-8")), loader.path, "exec")
        return super(SourceFileLoader, loader).get_code(name)

    SourceFileLoader.get_code = get_code


def _own_modules():
    """The project's and its tests', by name."""
    here = str(Path.cwd())
    modules = list(sys.modules.items())
    return {name: each for name, each in modules if str(getattr(each, "__dict__", {}).get("__file__")).startswith(here)}


def _forget_imports():
    for name in _own_modules():
        del sys.modules[name]


def _forget_cached_results():
    """A result that a test's module keeps would be of the code before the change."""
    for name, module in _own_modules().items():
        if not name.startswith("sootline"):
            for value in vars(module).values():
                if hasattr(value, "cache_clear") and not value.__module__.startswith("sootline"):
                    value.cache_clear()


def _code_in(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _code_in(constant)


def _is_same_function(one, other):
    return (one.co_qualname, one.co_firstlineno) == (other.co_qualname, other.co_firstlineno)


def _with_following(items):
    return zip(items, [*items[1:], None], strict=False)
