"""A live test runs in threads of its own. `follow` shows it to the caller's functions, and passes their answers on."""

import math
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ...config.messages import ENGLISH, catalogue
from ...config.notices import InputError
from ..documents import ResultJson, ViewJson
from ..station.admission import PolicyError
from .arguments import ArgumentError, plain, typed_value
from .results import View

if TYPE_CHECKING:
    from ..station.lane import LiveTest

Callback = Callable[[View], object]

_LOOK_EVERY_S = 0.08
_ASK_AGAIN_S = 1.0
_MOST_REFUSALS = 5  # a function that never reads `refusal` would give the same value for ever


class Abort(Exception):
    """A callback of `run` raises this to stop the test. `reason` is the code that the result then gives."""

    def __init__(self, reason: str = "aborted_by_operator") -> None:
        reasons = [code for code in catalogue(ENGLISH) if code.startswith("aborted_")]
        if reason not in reasons:
            raise ArgumentError(f"`{reason}` is no reason to abort a test. Give none, or one of: {', '.join(reasons)}.")
        super().__init__(reason)
        self.reason = reason


def follow(test: "LiveTest", language: str, on_prompt: Callback | None, on_view: Callback | None) -> ResultJson:
    """See a test through to its result. However this ends, the test is over and its recording is closed."""
    dialogue = _Dialogue(test, language)
    try:
        while test.wait(_LOOK_EVERY_S) is None:
            if on_view:
                dialogue.show(on_view)
            if on_prompt:
                dialogue.announce(on_prompt)
            if not (on_view or on_prompt) and test.view()["confirm"]:
                raise Abort("aborted_no_operator")
    except Abort as abort:
        test.abort(abort.reason)
    except PolicyError:
        test.abort("aborted_by_policy")
        test.wait()
        raise
    except BaseException as error:
        test.abort("aborted_by_operator" if isinstance(error, KeyboardInterrupt) else "aborted_by_shutdown")
        test.wait()
        raise
    result = test.wait()
    assert result is not None
    return result


class _Dialogue:
    def __init__(self, test: "LiveTest", language: str) -> None:
        self._test, self._language = test, language
        self._announced: object = None  # the last prompt that `announce` passed on
        self._announced_at = -math.inf
        self._refused: object = None  # the question to which `_refusals` belong
        self._refusals: list[str] = []

    def show(self, callback: Callback) -> None:
        """Pass the view on, and give the test the answer, if the view is a question and it gets one."""
        self._pass_on(self._test.view(self._language), callback)

    def announce(self, callback: Callback) -> None:
        """Do as `show` does, but only for a new prompt, or a question that is still open a second later."""
        view = self._test.view(self._language)
        overdue = view["confirm"] and time.monotonic() - self._announced_at >= _ASK_AGAIN_S
        if _prompt_of(view) != self._announced or overdue:
            self._announced = _prompt_of(view)
            self._pass_on(view, callback)
            self._announced_at = time.monotonic()
            if len(self._refusals) >= _MOST_REFUSALS:
                raise InputError(f"`on_prompt` gave {_MOST_REFUSALS} values that would not do: {self._refusals[-1]}")

    def _pass_on(self, view: ViewJson, callback: Callback) -> None:
        prompt = _prompt_of(view)
        if prompt != self._refused:
            self._refusals = []
        answer = plain(callback(View(view, self._refusals[-1] if self._refusals else None)))
        # The callback may have blocked, and its answer must never go to a later question, which may be an override.
        if not view["confirm"] or answer is None or answer is False or _prompt_of(self._test.view()) != prompt:
            return
        if answer is True:
            self._test.confirm(view["state"])
            return
        if not view["asks_value"]:  # taking any text for a yes would let `no` override a check
            raise ArgumentError(f"the question `{view['state']}` takes True, False or None, not {answer!r:.40}.")
        text = typed_value(answer)
        self._announced = None  # the next question, or this one again, is put at once
        try:
            self._test.enter(text, view["state"])
        except InputError as error:
            self._refused = prompt
            self._refusals.append(str(error))
        else:
            self._refusals = []


def _prompt_of(view: ViewJson) -> tuple[object, ...]:
    """Tell one prompt from the next. A sentence may hold a live value, so its facts count only if it asks for one."""
    return view["state"], view["prompt"]["code"], view["confirm"], view["asks_value"] and view["prompt"]["params"]


def quiet_log() -> Any:
    """Return a log that prints nothing: the caller's structlog, if that is set up, or else the logger `sootline`."""
    import logging

    import structlog

    if structlog.is_configured():
        return structlog.get_logger()
    logger = logging.getLogger("sootline")
    if not logger.handlers:
        logger.addHandler(logging.NullHandler())
    return structlog.wrap_logger(logger, [structlog.stdlib.render_to_log_kwargs])
