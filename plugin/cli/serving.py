"""What `taishin serve` does."""

from importlib.util import find_spec

from taishin.analysis.errors import InputError
from taishin.cli.terminal import tell
from taishin.reports.catalogue import Language, catalogue
from taishin.service.config import Config

SERVER_MODULES = (
    "alembic",
    "fastapi",
    "filelock",
    "jinja2",
    "python_multipart",
    "sqlalchemy",
    "tomli_w",
    "uvicorn",
)


def serve(config: Config, language: Language) -> None:
    if missing := [name for name in SERVER_MODULES if find_spec(name) is None]:
        raise InputError(
            f'`taishin serve` needs the extra "server", and {missing[0]} is not installed.\n'
            'In the folder of Taishin\'s source, run: python -m pip install ".[server]"'
        )
    from taishin.service import starting

    def announce(address: str) -> None:
        words = catalogue(language)("web.serving", address=address, folder=config.data)
        tell(words)

    starting.serve(config, announce)
