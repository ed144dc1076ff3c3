"""Strings as ISO 10303-21 writes them, in files that are read and in records that are added."""

import re


def escape(text: str) -> str:
    """The text as it stands between the quotes of a STEP string."""

    def wide(run: re.Match[str]) -> str:
        marker, codec = ("X4", "utf-32-be") if max(run[0]) > "\uffff" else ("X2", "utf-16-be")
        return f"\\{marker}\\{run[0].encode(codec, 'replace').hex().upper()}\\X0\\"

    return re.sub(r"[^ -~]+", wide, text.replace("\\", "\\\\").replace("'", "''"))
