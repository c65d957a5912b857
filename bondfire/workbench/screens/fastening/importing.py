"""From a table to a case's loads: its columns, then what its signs, axes and labels mean."""

from collections.abc import Mapping
from typing import Any

from bondfire.inputs.parts.loads import ACTIONS, POINT, SUSTAINED, Load, LoadTable, plain_label
from bondfire.inputs.tables.labels import split_unit
from bondfire.reports.text import Text, figure, sym
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.fastening.geometry import shape_in
from bondfire.workbench.screens.fastening.naming import keys_by_name, name_fields, named_in, take_up
from bondfire.workbench.screens.fastening.sketch import thumbnail
from bondfire.workbench.screens.fastening.templates import EXAMPLE_LOADS
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import kind_of, relative
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import loads as tasks
from bondfire.workbench.widgets import answer
from bondfire.workbench.widgets.columns import ChosenTable, confirm_columns
from bondfire.workbench.widgets.elements import Rows, Words, box, button, dialog, fold, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

SYMBOLS = dict(zip(ACTIONS, ("N", "V_x", "V_y", "M_x", "M_y", "T"), strict=True))
ACTION_HEADS = [sym(f"{symbol} {'kN' if key.endswith('kn') else 'kNm'}") for key, symbol in SYMBOLS.items()]
_PLAIN = {key: symbol.replace("_", "") for key, symbol in SYMBOLS.items()}
_TITLES = {
    **{key: f"{'Force' if key.endswith('kn') else 'Moment'} {symbol}" for key, symbol in _PLAIN.items()},
    **{f"f{axis}_kn": f"Force along the table's {axis.upper()}" for axis in "xyz"},
    **{part: f"Sustained part of {_PLAIN[key]}" for key, part in SUSTAINED.items()},
    **{key: f"Point of application, {key[3]}" for key in POINT},
    "t_knm": "Moment T or Mz",
    "alpha_sus": "Sustained share",
    "alpha_eq": "Seismic reduction",
}
_HOLDS = {True: "Support reactions: reverse them", False: "Actions on the plate"}
_WAYS = {"x": "+x", "-x": "−x", "y": "+y", "-y": "−y", "z": "+z, out of the concrete", "-z": "−z, into it"}
_SITUATIONS = {"ambient": "Ambient", "fire": "Fire", "C1": "Seismic C1", "C2": "Seismic C2"}
_UPWARD = (
    "x, y and z are the drawing's. A Z that points up is −z under a slab, +z on a floor, "
    "and +y on a wall or a column."
)
_NO_AXES = "x, y and z are the drawing's. Actions that are headed N, Vx and Vy need no axes."
_OF_A_BAR = "Each row is the force in one bar, and +z pulls it out. A force that is headed N needs no axes."
_MOST_NEW = 8
_AXES = ("first_axis", "second_axis", "third_axis")


def action_cells(name: str, load: Load) -> list[Text]:
    """Name, situation and the six actions."""
    return [name, load.situation or "any time", *(figure(mm, 3) for mm in load.actions.values())]


def import_loads(page: Page, file: OpenFile, table: str, earlier: Any = None) -> None:
    """``table`` is a file of the folder, and ``earlier`` the ``[load_table]`` that the case has for it."""
    how = earlier if isinstance(earlier, dict) else {}
    named = how.get("columns") if isinstance(how.get("columns"), dict) else None
    page.files_changed()
    confirm_columns(
        page,
        table,
        "loads",
        lambda chosen: _MeaningDialog(page, file, chosen, how),
        columns="".join(f"{key}={name};" for key, name in (named or {}).items()) or None,
        titles=_TITLES,
        action="Next",
    )


def open_questions(draft: Values, survey: tasks.TableSurvey) -> list[str]:
    """What the user has yet to say. Nothing here has a default, since a wrong sign leaves no trace."""
    axes = [draft.get(key) for key in _AXES]
    needs_axes = survey.needs_axes or draft.get("reactions") or any(axes)
    named = named_in(draft, survey.names)
    has_usual = draft.get("situation") not in (None, "any" if named else None)
    asked = {
        "what the table holds": draft.get("reactions") is None,
        "where its axes point": needs_axes and not all(axes),
        "what each label means": any(not draft.get(("situations", one)) for one in _labels(survey)),
        "when its loads act": survey.has_unlabelled
        and not (has_usual or 0 < len(named) == len(survey.names)),
    }
    return [question for question, is_open in asked.items() if is_open]


def load_table_of(draft: Values, columns: Mapping[str, str], survey: tasks.TableSurvey) -> dict[str, Any]:
    """The answers as a case's ``[load_table]``."""
    how = {key: value for key, value in draft.content.items() if key in LoadTable.model_fields}
    axes = [draft.get(key) for key in _AXES]
    how |= {
        "columns": dict(columns),
        "axes": axes if all(axes) else None,
        "situations": draft.get("situations") if survey.labels else None,
        "situation": None if how.get("situation") == "any" else how.get("situation"),
        "compression_positive": (not all(axes) and how.get("compression_positive")) or None,
    }
    how |= keys_by_name(draft, survey.names)
    return {key: value for key, value in how.items() if value not in (None, {})}


def _labels(survey: tasks.TableSurvey) -> list[str]:
    """Those that the reader does not know by itself."""
    known = {name.casefold() for name in _SITUATIONS}
    return [one for one in survey.labels or () if one.strip().casefold() not in known][: tasks.MOST_LABELS]


def _drop_unasked(draft: Values, survey: tasks.TableSurvey) -> None:
    """An earlier answer that gets no field for this table would act unseen."""
    given = draft.get("ignore", [])
    ignored = {plain_label(str(one)) for one in (given if isinstance(given, list) else [given])}
    unread = [one for one in survey.unread if ignored & {plain_label(one), plain_label(split_unit(one)[0])}]
    draft.edit({"ignore": unread or None} | ({} if survey.has_unlabelled else {"situation": None}))


class _MeaningDialog:
    def __init__(self, page: Page, file: OpenFile, chosen: ChosenTable, earlier: Mapping[str, Any]) -> None:
        def back() -> None:
            self._window.close()
            import_loads(page, file, self._table, {**earlier, "columns": self._columns})

        self._file, self._table = file, chosen.table
        self._columns = {key: names[0] for key, names in chosen.names.items()}
        self._is_bar = kind_of(file.content) == "rebar-case"  # it takes only an axial force
        self._actions = "Forces in the bar" if self._is_bar else _HOLDS[False]
        self._survey: tasks.TableSurvey | None = None
        self._draft = draft = Values()
        typed = file.get("load", [])
        self._typed = typed if isinstance(typed, list) else [typed]
        axes = earlier.get("axes") if isinstance(earlier.get("axes"), list) else None
        draft.edit({(key,): value for key, value in earlier.items() if key not in ("axes", "columns")})
        draft.edit({**dict(zip(_AXES, axes or (), strict=False)), "keep": bool(self._own_loads())})
        self._form = Form(page, draft, LoadTable)
        self._window, content = dialog(f"What {chosen.table} means", "wide meaning")
        surveying = Live(page, self._ask_survey, self._ask, doing="Reading")
        self._read = Live(page, self._request, self._show, draft, doing="Reading")
        with content:
            surveying.status().classes("inline")
            self._questions = box("pair")
            self._open = Words("", "callout unverified", "p", role="status")
            self._open.set_visibility(False)
            self._read.status().classes("inline")
            self._preview = self._read.area("stack")
            with box("row foot"):
                self._use = button(
                    "Use these loads", lambda: self._read.after(self._finish), "primary", disabled=True
                )
                button("Back to the columns", back)
                if len(self._own_loads()) < len(self._typed):
                    Words("They replace the template's example loads.", "muted")
        self._read.on_state.append(self._enable)
        self._window.on_value_change(self._read.refresh)

    def _own_loads(self) -> list[Any]:
        """A template's examples never stay: its load in fire could stand in for one that the table lacks."""
        return [
            one for one in self._typed if not (isinstance(one, dict) and one.get("name") in EXAMPLE_LOADS)
        ]

    def _ask_survey(self) -> Call[tasks.TableSurvey] | None:
        return call(tasks.survey, self._table, self._columns) if self._window.value else None

    def _ask(self, survey: tasks.TableSurvey) -> None:
        self._survey, field = None, self._form.field  # nothing is read until the questions stand
        choice: dict[str, Any] = {"kind": "choice", "default": "choose"}
        situations = {key: word for key, word in _SITUATIONS.items() if key.islower() or not self._is_bar}
        labels = {plain_label(one): one for one in survey.labels or survey.names}
        if isinstance(given := self._draft.get("situations"), dict):  # in the table's own spelling
            spelt = {labels.get(plain_label(key), key): one for key, one in given.items()}
            self._draft.edit({"situations": spelt})
        _drop_unasked(self._draft, survey)
        new = take_up(self._draft, survey.names)
        with self._questions.clear():
            with section("Signs and axes"):
                field("reactions", label="The table holds", choices=_HOLDS | {False: self._actions}, **choice)
                for key, name in zip(_AXES, "XYZ", strict=True):
                    field(key, label=f"Its {name} axis points along", choices=_WAYS, **choice)
                self._sign = field("compression_positive", label="Its N is positive in compression")
                if shape := shape_in(self._file):
                    thumbnail(shape, "The fastening with its axes")
                hint = _OF_A_BAR if self._is_bar else _UPWARD if survey.needs_axes else _NO_AXES
                Words(hint, "muted", "p")
            with section("Situations"):
                means = situations | {"skip": "Leave these rows out"}
                if new:
                    more = f", and {len(new) - _MOST_NEW} more" * (len(new) > _MOST_NEW)
                    Words(f"New in this table: {', '.join(new[:_MOST_NEW])}{more}.", "callout warning", "p")
                answered = (one for one in survey.labels or () if self._draft.get(("situations", one)))
                for label in dict.fromkeys([*_labels(survey), *answered]):
                    field(("situations", label), label=f"“{label}” is", choices=means, help="", **choice)
                if survey.has_unlabelled:
                    label = "Unless set below, rows are" if survey.names[1:] else "All rows are"
                    label = "Rows with no label are" if survey.labels else label
                    field("situation", label=label, choices=situations | {"any": "For every time"}, **choice)
                name_fields(self._form, survey.names, means)
                if survey.nodes[1:] or self._draft.get("node"):
                    field("node", kind="choice", choices={one: one for one in survey.nodes}, default="all")
                if not self._is_bar:
                    field("alpha_sus", label=sym("Sustained share α_sus"), default=1)
                if own := self._own_loads():
                    field("keep", label=f"Keep the typed loads too ({len(own)})", kind="switch")
                if survey.unread:
                    field(
                        "ignore",
                        label="Leave unread",
                        kind="several",
                        choices={one: one for one in survey.unread},
                    )
                if not self._is_bar:
                    with fold("Point of application", is_open=any(map(self._draft.get, POINT))):
                        for key in POINT:
                            field(key, label=key[3], default=0)
        self._survey = survey
        self._read.start()

    def _request(self) -> Call[tasks.LoadsAsRead] | None:
        if not (self._window.value and self._survey):
            return None
        has_axes = self._survey.needs_axes or any(map(self._draft.get, (*_AXES, "reactions")))
        self._sign.set_visibility(not has_axes)
        questions = open_questions(self._draft, self._survey)
        self._open.set(f"Still to say: {'; '.join(questions)}.")
        self._open.set_visibility(bool(questions))
        if questions:
            return None
        return call(tasks.as_read, self._table, load_table_of(self._draft, self._columns, self._survey))

    def _show(self, read: tasks.LoadsAsRead) -> None:
        with self._preview.clear():
            counts = ", ".join(f"{count} {situation}" for situation, count in read.counts.items())
            first = f". The first {len(read.first)} are shown" * (len(read.first) < sum(read.counts.values()))
            Words(f"{self._actions}: {counts}{first}", tag="h3")
            rows = (action_cells(one.name or "", one) for one in read.first)
            Rows("Loads as read", ["Load", "Situation", *ACTION_HEADS], rows, align="ll" + "r" * len(ACTIONS))
            answer.warnings(read.notes, self._table)
            answer.remarks(read.notes, self._table, title="How it was read")

    def _enable(self) -> None:
        # On while an edit is read, or it would turn off in the middle of a click.
        self._use.props["disabled"] = not (self._read.is_busy or self._read.value)

    def _finish(self) -> None:
        if self._read.value and self._survey:
            changes = {
                "loads": relative(self._table, to=self._file.name),
                "load_table": load_table_of(self._draft, self._columns, self._survey),
            }
            kept = self._own_loads() if self._draft.get("keep") else []
            self._window.close()
            self._file.edit(changes | ({"load": kept or None} if kept != self._typed else {}), new_step=True)
