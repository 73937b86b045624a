"""The station file's keys for a PLC and for an MQTT broker. Only `serve` acts on them."""

from ipaddress import IPv4Network, IPv6Network, ip_address, ip_network
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from ...config.schema import Section
from ..procedures.options import Options, with_every_option


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _of_any_procedure(options: Any) -> Options:
    return with_every_option(Options).model_validate(options)


class Plc(Section):
    host: str = Field("127.0.0.1", min_length=1)
    port: int = Field(5020, ge=1, le=65535)
    unit: int = Field(1, ge=1, le=255)  # tells apart the lanes that share a port
    allow: list[str] = []  # the clients' addresses or networks; none: this computer only
    procedure: str | None = None  # of a test that the PLC starts; default: the profile's, or the lane's first
    profile: str | None = None
    options: Annotated[Options, BeforeValidator(_of_any_procedure)] = Options.model_construct()

    @field_validator("allow")
    @classmethod
    def _are_addresses(cls, entries: list[str]) -> list[str]:
        for entry in entries:
            try:
                ip_network(entry, strict=False)
            except ValueError:
                raise ValueError(f"`{entry}` is no address or network. Write 10.0.0.5 or 10.0.0.0/24.") from None
        return entries

    @model_validator(mode="after")
    def _strangers_are_kept_out(self) -> Self:
        if not self.allow and not is_loopback(self.host):
            raise ValueError(f"Modbus has no passwords, so on {self.host} it needs `allow`. List the PLC's address.")
        return self

    @property
    def networks(self) -> frozenset[IPv4Network | IPv6Network]:
        return frozenset(ip_network(entry, strict=False) for entry in self.allow or ("127.0.0.0/8", "::1"))


class Mqtt(Section):
    host: str = Field(min_length=1)
    port: int | None = Field(None, ge=1, le=65535)  # default: 8883 with TLS, else 1883
    topic: str = Field("sootline", min_length=1, max_length=200)  # the lane's name follows it
    username: str | None = None
    password: str | None = Field(None, repr=False)
    password_file: Path | None = None
    tls: bool = False
    ca_file: Path | None = None  # default: the system's authorities
    cert_file: Path | None = None  # the station's own certificate, for a broker that asks for one
    key_file: Path | None = None

    @field_validator("password", mode="before")
    @classmethod
    def _is_text(cls, value: Any) -> Any:
        """Refuse a password that is not text. The usual message would repeat its value."""
        if not isinstance(value, str | None):
            raise ValueError("put it in quotes.")
        return value

    @field_validator("host")
    @classmethod
    def _is_a_bare_host(cls, host: str) -> str:
        if "/" in host or "@" in host or host.count(":") == 1:
            raise ValueError("give the name or address alone. `port`, `tls` and `username` are keys of their own.")
        return host

    @field_validator("topic")
    @classmethod
    def _has_no_wildcard(cls, topic: str) -> str:
        if set(topic) & set("+#\0"):
            raise ValueError("a topic that is published to cannot hold + or #. Remove it.")
        return topic.rstrip("/")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.password is not None and self.password_file:
            raise ValueError("give `password` or `password_file`, not both.")
        if (self.password is not None or self.password_file) and not self.username:
            raise ValueError("a password needs `username`. Add it.")
        if (self.ca_file or self.cert_file) and not self.tls:
            raise ValueError("certificates are used only over TLS. Add `tls: true`.")
        if self.key_file and not self.cert_file:
            raise ValueError("`key_file` needs `cert_file`. Add it.")
        return self

    def beside(self, folder: Path) -> Self:
        """Return these settings with the paths of their files taken from `folder`."""
        return self.model_copy(update={key: folder / value for key, value in self if isinstance(value, Path)})
