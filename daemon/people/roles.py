"""The four roles, and `Caller`: whoever asks the station to do something."""

from dataclasses import dataclass
from enum import StrEnum, auto

from ..documents import SignedInJson


class Role(StrEnum):
    OPERATOR = auto()  # runs tests and checks
    SUPERVISOR = auto()  # also overrides, annuls and approves
    AUDITOR = auto()  # reads everything, the log too, and changes nothing
    ADMIN = auto()  # may do all that the others may


class Proof(StrEnum):
    """How a caller showed who it is."""

    PASSWORD = auto()  # a user who has signed in
    TOKEN = auto()  # a program with a named token
    SERVICE_TOKEN = auto()  # the token that `serve` was given
    NONE = auto()  # the station asked for none


@dataclass(frozen=True)
class Caller:
    """The default is anybody at a station that asks nobody to sign in, who may do everything."""

    name: str | None = None  # a user's or a named token's
    role: Role = Role.ADMIN
    proof: Proof = Proof.NONE

    def acting_name(self, given: str | None) -> str | None:
        """Return the name to seal with an act. A user always acts in their own; a program may name a person."""
        if self.proof is Proof.PASSWORD:
            return self.name
        return given if given and given.strip() else self.name

    def as_json(self) -> SignedInJson:
        return {"name": self.name, "role": self.role.value, "proof": self.proof.value}


ANYBODY = Caller()
SUPERVISING = (Role.SUPERVISOR, Role.ADMIN)
PLC = Caller(None, Role.OPERATOR)  # Modbus has no passwords, so a PLC is never a supervisor
