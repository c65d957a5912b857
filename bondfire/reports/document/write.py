"""A report as a self-contained HTML page or a PDF. Its text reaches the templates only as data."""

import base64
import json
from importlib import resources

from bondfire.files import StrPath, write_atomically
from bondfire.reports.document.layout import Data, lay_out
from bondfire.reports.document.model import Report
from bondfire.reports.formats import format_of


def write_report(report: Report, *paths: StrPath) -> None:
    """Write a report to each path, as HTML or PDF by its suffix."""
    forms = [format_of(path, "report") for path in paths]
    data = lay_out(report)
    for path, form in zip(paths, forms, strict=True):
        write_atomically(path, _html(data) if form == "html" else _pdf(data))


def _template(name: str) -> str:
    return (resources.files("bondfire.reports.document") / "templates" / name).read_text(encoding="utf-8")


def _html(data: Data) -> str:
    import jinja2

    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    page, of = data["words"]["page"], data["words"]["of"]
    css = _template("report.css").replace('"Page "', f'"{page} "').replace('" of "', f'" {of} "')
    return environment.from_string(_template("report.html")).render(data, css=css)


def _pdf(data: Data) -> bytes:
    import typst

    from bondfire.reports.fonts import BUNDLED_FONTS, system_fonts_for

    # Typst reads no Base64, but takes a list of bytes.
    logo = data["logo"] and data["logo"] | {"png": list(base64.b64decode(data["logo"]["png"]))}
    text = json.dumps(data | {"logo": logo}, ensure_ascii=False)
    # Typst and Matplotlib bring their own fonts, so a report looks the same on every machine.
    borrowed = system_fonts_for(text, "the PDF")
    pdf: bytes = typst.compile(  # type: ignore[misc]  # its stub cannot infer bytes
        _template("report.typ").encode(),
        font_paths=[str(BUNDLED_FONTS), *sorted({str(path.parent) for path in borrowed})],
        ignore_system_fonts=not borrowed,
        sys_inputs={"report": text},
    )
    return pdf
