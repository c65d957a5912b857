"""The way to a first study, or to one of a product."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from bondfire.inputs.options import AUTO
from bondfire.workbench.jobs.job import call
from bondfire.workbench.state.folder import safe_name
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import study
from bondfire.workbench.widgets.elements import Words, box, button, link
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page, address_of


def _starter(product: str, diameters_mm: Sequence[float], grades: Sequence[str], *, is_safe: bool) -> str:
    """The text of a new study. ``is_safe`` gives it the benchmark's safe margin."""
    text = Values("# A study: every combination of its lists is one cell.\n")
    text.edit(
        {
            "product": product,
            "diameter_mm": diameters_mm or [8, 10, 12, 16],
            "minutes": [30, 60, 90, 120],
            "grade": grades or None,
            "margin_k": AUTO if is_safe else None,
        }
    )
    return text.text


def offer_study(page: Page, product: str) -> None:
    chosen = Values()
    product = product or next((one.name for one in page.folder.files("mortar")), "example")
    chosen.edit({"product": product, "is_safe": page.asked("margin_k") == AUTO})

    def create() -> None:
        if listed.value is not None:
            name = str(chosen.get("product"))
            stem = PurePosixPath(name.removeprefix("bundled:")).stem
            text = _starter(name, *listed.value, is_safe=chosen.get("is_safe") is True)
            page.go("study", page.folder.create(safe_name(f"{stem}-study.toml"), text))

    def tell(found: tuple[Sequence[float], Sequence[str]]) -> None:
        diameters_mm, grades = found
        sizes = f"its sizes, d = {', '.join(f'{one:g}' for one in diameters_mm)} mm"
        steel = f"steel {', '.join(grades)}" if grades else "the bond alone"
        with area.clear():
            text = f"It starts with {sizes if diameters_mm else 'four usual sizes'}, at every 10 mm of depth"
            Words(f"{text}, and with {steel}.", tag="p")
            with box():
                button("Create the study", create, "primary")

    listed = Live(page, lambda: call(study.listed, str(chosen.get("product"))), tell, chosen, doing="Reading")
    with box("empty"):
        Words("A new study", tag="h2")
        Words(
            "A study gives a product's resistance in fire for every diameter and depth, and ends in its "
            "dossier: the report, the tables and the annex.",
            tag="p",
        )
        form = Form(page, chosen)
        form.file("product", "mortar", required=True)
        help = "The least margin with which no row of Table A.1 is missed on the unsafe side."
        form.field("is_safe", label="With the benchmark's safe margin", kind="switch", help=help)
        listed.status()
        area = listed.area("stack")
        if others := page.folder.files("study"):
            with box("row wraps"):
                Words("Or open", "muted")
                for one in others:
                    link(one.name, address_of("study", one.name))
        elif not page.folder.files("mortar"):
            link("Or enter a product of your own first", address_of("product"))
