"""Writing measured tables into the docs, between markers."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"

Table = Sequence[Mapping[str, object]]


def markdown(rows: Table) -> str:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *([str(cell) for cell in row.values()] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def publish(page: str, name: str, rows: Table, remarks: Sequence[str] = ()) -> None:
    """Print the table, and put it between `<!-- name -->` and `<!-- end -->` on the page."""
    table = markdown(rows) + "\n" * bool(remarks)
    table += "".join(f"- {remark}\n" for remark in remarks)
    print(table, flush=True)
    path = DOCS / page
    pattern = rf"(<!-- {name} -->\n).*?(<!-- end -->)"
    text, count = re.subn(
        pattern, lambda found: found[1] + table + found[2], path.read_text("utf-8"), flags=re.S
    )
    assert count == 1, f"{path} has no place for {name}"
    path.write_text(text, "utf-8")


def seconds(value: float) -> str:
    return f"{value * 1000:.1f} ms" if value < 0.1 else f"{value:.2f} s"
