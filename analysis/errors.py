"""The two ways in which an assessment ends without a result."""


class TaishinError(Exception):
    """Base of Taishin's own errors. The message is written for the user."""


class InputError(TaishinError):
    """The input was refused. The message names the file, the cause and what to do."""


class AnalysisError(TaishinError):
    """The input was accepted, but the analysis could not finish."""
