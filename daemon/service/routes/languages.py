"""`/api/v1/messages`"""

from fastapi import APIRouter

from ....config import messages
from ....config.notices import InputError
from ..permissions import READERS
from ..refusals import Cause, Refusal
from ..responses import Json
from .common import refusals

router = APIRouter(prefix="/messages", tags=["messages"])


@router.get("", dependencies=[READERS], response_description="The codes of the languages.")
async def list_languages() -> Json[tuple[str, ...]]:
    """List the languages that `lang` may name."""
    return Json(messages.languages())


@router.get(
    "/{lang}",
    dependencies=[READERS],
    responses=refusals({404: "There is no such language (`not_found`)."}),
    response_description="The sentences, by code.",
)
async def get_catalogue(lang: str) -> Json[dict[str, str]]:
    """Get each code's sentence, with `{placeholders}`. English stands in for any that the language lacks."""
    try:
        language = messages.known_language(lang)
    except InputError as error:
        raise Refusal(Cause.NOT_FOUND, str(error)) from None
    return Json({**messages.catalogue(messages.ENGLISH), **messages.catalogue(language)})
