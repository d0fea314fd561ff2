"""What the desktop icon runs: `serve` with no terminal. Its arguments are a language and the options of `serve`.

It imports the rest of fieldkit late, so that even a broken installation is reported in a dialog.
"""

import os
import sys
import traceback
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from pathlib import Path

from fieldkit.core.language import _, use_locale
from fieldkit.desktop.dialog import show_dialog
from fieldkit.desktop.folders import log_file
from fieldkit.desktop.windows import PERCENT

_MOST_SHOWN = 900  # letters of the log
_LARGEST_LOG = 1_000_000  # [bytes]


def launch(lang: str, *options: str) -> int:
    os.environ["FIELDKIT_LANG"] = lang
    if sys.platform == "win32":
        options = tuple(each.replace(PERCENT, "%") for each in options)
    try:
        failure = _serve_with_log(log_file(), options)
    except OSError as error:
        failure = str(error)
    if failure is None:
        return 0
    with use_locale(lang):
        show_dialog(f"{_('fieldkit could not start.')}\n\n{failure}")
    return 1


def _serve_with_log(log: Path, options: tuple[str, ...]) -> str | None:
    """What went wrong, if anything. Under pythonw the standard streams are None, so both are replaced."""
    start = log.stat().st_size if log.exists() else 0
    if start > _LARGEST_LOG:
        start = log.write_bytes(b"")
    with ExitStack() as stack:
        nowhere = stack.enter_context(Path(os.devnull).open("w", encoding="utf-8"))
        stack.enter_context(redirect_stdout(nowhere))  # it has the password, which no log should keep
        stack.enter_context(redirect_stderr(stack.enter_context(log.open("a", 1, "utf-8", "replace"))))
        try:
            from fieldkit.cli import main

            sys.argv[1:] = ["serve", "--from-icon", *options]
            main()
        except SystemExit as ending:
            if not ending.code:
                return None
        except Exception:
            traceback.print_exc()
    return log.read_bytes()[start:].decode(errors="replace").strip()[-_MOST_SHOWN:]


if __name__ == "__main__":
    sys.exit(launch(*sys.argv[1:]))
