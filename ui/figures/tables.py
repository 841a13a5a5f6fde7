"""Tables, and the bars in their cells."""

from collections.abc import Iterable, Sequence

from ui.figures.words import percent


def table_markup(columns: Sequence[str], rows: Iterable[Sequence[str]], label: str) -> str:
    """Cells are markup. On a phone the table scrolls sideways by itself."""
    head = "".join(f'<th scope="col">{column}</th>' for column in columns)
    body = "".join(
        f'<tr><th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in rest)}</tr>'
        for first, *rest in rows
    )
    return (
        f'<div class="table" tabindex="0" role="region" aria-label="{label}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def meter(share: float) -> str:
    return (
        f'<b>{percent(share, 1)}</b><span class="meter"><span '
        f'style="width:{share:.1%}"></span></span>'
    )
