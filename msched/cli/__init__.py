"""The command line."""

import sys

from msched.model.errors import InputError, NoScheduleFound


def main() -> None:
    from msched.cli.commands import app
    from msched.cli.hints import with_hint
    from msched.cli.output import printable

    try:
        app(prog_name="msched")
    except (InputError, NoScheduleFound) as error:
        print(printable(with_hint(error)), file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
