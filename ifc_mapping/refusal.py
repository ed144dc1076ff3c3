"""Why a model cannot be rated, said before its file's name is known."""

from taishin.analysis.errors import InputError

EXPORT_AGAIN = "Export it again from the program that made it."


class Refusal(Exception):  # noqa: N818 (it is not an error of the program)
    """A cause and a way out, waiting for the name of the file."""

    def about(self, name: str) -> InputError:
        cause, advice = self.args
        return InputError(f"{name} {cause}\n{advice}")
