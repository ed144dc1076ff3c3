"""How a server is set up."""

import re
from dataclasses import dataclass, field
from ipaddress import ip_address
from pathlib import Path

MIB = 1024**2
TOKEN_VARIABLE = "TAISHIN_TOKEN"
SHORTEST_TOKEN = 16
_MAKE_A_TOKEN = (
    f"Set {TOKEN_VARIABLE} to a long random text, such as this prints:\n"
    '    python -c "import secrets; print(secrets.token_urlsafe())"'
)


@dataclass(frozen=True, kw_only=True)
class Config:
    """These are the options of `taishin serve`. One that would lay the data open is refused at once."""

    data: Path
    host: str = "127.0.0.1"
    port: int = 8000
    token: str | None = field(default=None, repr=False)
    allowed_hosts: tuple[str, ...] = ()
    workers: int | None = None
    queue: int = 100
    upload_mib: int = 512
    job_minutes: float = 60
    job_gib: float = 8
    scheduler: str | None = None

    def __post_init__(self) -> None:
        # Late, since `taishin --help` reads the defaults here.
        from taishin.analysis.errors import InputError

        if not self.token and (self.allowed_hosts or not is_loopback(self.host)):
            reached = f"--allow-host {self.allowed_hosts[0]}" if self.allowed_hosts else f"--host {self.host}"
            raise InputError(f"{reached} lets other machines in, so it needs a token.\n{_MAKE_A_TOKEN}")
        if self.token and not re.fullmatch(rf"[!-~]{{{SHORTEST_TOKEN},}}", self.token):
            raise InputError(
                f"The token needs {SHORTEST_TOKEN} or more ASCII characters, and no space.\n{_MAKE_A_TOKEN}"
            )


def is_loopback(host: str) -> bool:
    """By the text alone: a name that only resolves to this machine may resolve elsewhere the next time."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
