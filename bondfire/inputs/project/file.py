"""The project file: the fastenings of one job, as case files or as the rows of a spreadsheet."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, StrictInt, model_validator

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.case import Case
from bondfire.inputs.documents import Document, Strict, read_toml, validate
from bondfire.inputs.fields import BadKey, Text, listed
from bondfire.inputs.issuer import Issuer, IssuerFile, load_issuer
from bondfire.inputs.products.provenance import Label
from bondfire.inputs.project.prices import Allowances
from bondfire.inputs.project.register import MAX_COUNT, MAX_ENTRIES, read_register, read_row, row_keys
from bondfire.inputs.rebar_case import RebarCase, load_case
from bondfire.inputs.tables.sources import ColumnChoice, TableLike, source_of
from bondfire.inputs.values import parse_path
from bondfire.notes import Note

_HEADER = ("report_number", "revision", "author")


class ListedCase(Strict):
    """One fastening, which may be built several times."""

    file: Text = Field(description="The case file of a fastening or a rebar joint, as a path from this file.")
    name: Text | None = Field(None, description="Its mark in the project. Default: the case's name.")
    count: StrictInt = Field(1, ge=1, le=MAX_COUNT, description="How often it is built, for the quantities.")


def _listed_cases(value: Any) -> Any:
    return [{"file": os.fspath(one)} if isinstance(one, str | os.PathLike) else one for one in listed(value)]


class ProjectFile(Document):
    """The fastenings of one job."""

    name: Text | None = Field(None, description="The project's title. Default: the file's name.")
    report_number: Label | None = Field(
        None, description="Your number for the report. Default: the issuer's."
    )
    revision: Label | None = Field(default=None, description="The report's revision. Default: the issuer's.")
    author: Text | None = Field(default=None, description="The report's author. Default: the issuer's.")
    issuer: Text | None = Field(
        None, description="The issuer's file, with your company and logo, as a path from this file."
    )
    cases: Annotated[
        tuple[ListedCase, ...], BeforeValidator(_listed_cases, json_schema_input_type=list[str | ListedCase])
    ] = Field(
        (),
        max_length=MAX_ENTRIES,
        description='The case files: paths, or tables such as { file = "a.toml", name = "B-01", count = 12 '
        "}.",
    )
    table: Text | None = Field(
        None, description="A CSV file or workbook with a row for each fastening, as a path from this file."
    )
    table_column: Text | None = Field(
        None,
        description="Columns of that table that have headings of your own, as KEY=NAME with commas between.",
    )
    template: Text | None = Field(
        None,
        description="The case file from which each row of the table starts. Without one, each row must be a "
        "whole case.",
    )
    quantities: Allowances = Field(
        default_factory=Allowances, description="What the estimates of steel and mortar assume."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key in ("template", "table_column"):
            if getattr(self, key) and not self.table:
                raise BadKey("table", f" is missing: {key} is for the rows of a spreadsheet")
        if not (self.cases or self.table):
            raise BadKey("cases", ' is missing: add it, as in cases = ["a.toml"], or give a table')
        return self


@dataclass(frozen=True, kw_only=True)
class ListedEntry:
    """One entry as it is listed. ``read`` gives its case and count, or raises what is wrong with it alone."""

    source: str  # a file, or a table and its row
    name: str | None
    read: Callable[[], tuple[Case | RebarCase, int]]
    folder: Path  # where ``source`` starts
    keys: Callable[[], tuple[dict[str, Any], Path]] | None = None  # of a row: see ``row_keys``

    @property
    def folders(self) -> list[Path]:
        """Each way in which a message may spell that folder."""
        return [one for one in (self.folder.absolute(), self.folder) if one.name]


@dataclass(frozen=True, kw_only=True)
class Job:
    """A project, read as far as no entry can be at fault."""

    name: str
    issuer: Issuer
    listings: tuple[ListedEntry, ...]
    allowances: Allowances
    notes: tuple[Note, ...]
    table: Path | None  # the spreadsheet


ProjectLike = StrPath | Mapping[str, Any] | TableLike


def load_job(
    project: ProjectLike, template: StrPath | None, columns: ColumnChoice | None, issuer: StrPath | None
) -> Job:
    """From a project file, its content, or a table alone. The other arguments replace the file's keys."""
    path = Path(project) if isinstance(project, str | os.PathLike) else None
    table: Any = None
    if path and path.suffix.lower() == ".toml":
        if "fastener" in (content := read_toml(path)):
            raise InputError(
                f"{path}: is a case file, where a project file is needed. 'bondfire check' takes a case"
            )
        keys, folder = validate(ProjectFile, content, path), path.parent
    elif isinstance(project, Mapping) and {"cases", "table"} & set(project):
        keys, folder = validate(ProjectFile, dict(project), "project"), Path()
    else:
        keys, folder, table = validate(ProjectFile, {"table": "table"}, "project"), Path(), project
    listings = [
        ListedEntry(
            source=one.file,
            name=one.name,
            folder=folder,
            read=partial(_read_file, folder / one.file, one.count),
        )
        for one in keys.cases
    ]
    notes: tuple[Note, ...] = ()
    source = None
    if keys.table:
        source = source_of(
            keys.table if table is None else table, "table", columns or keys.table_column, folder
        )
        base = _chosen(template, "template", keys.template, folder)
        if base:
            read_toml(base)  # a fault here is no one row's
        rows, notes = read_register(source)
        listings += [
            ListedEntry(
                source=f"{source.name}, row {row.number}",
                name=row.texts.get("name"),
                folder=source.path.parent,
                read=partial(read_row, row, source.path.parent, base),
                keys=partial(row_keys, row, source.path.parent, base),
            )
            for row in rows
        ]
    elif template or columns:
        unused = "template" if template else "table_column"
        raise InputError(
            f"leave out {unused}: it is for a spreadsheet, and this project has none", field=unused
        )
    known = load_issuer(_chosen(issuer, "issuer", keys.issuer, folder)) or Issuer(
        IssuerFile.model_construct(), None, {}
    )
    own = {key: value for key in _HEADER if (value := getattr(keys, key))}
    return Job(
        name=keys.name or (path.stem if path else "Project"),
        issuer=replace(known, keys=known.keys.model_copy(update=own)),
        listings=tuple(listings),
        allowances=keys.quantities,
        notes=notes,
        table=source.path if source else None,
    )


def _chosen(argument: StrPath | None, name: str, key: str | None, folder: Path) -> Path | None:
    return parse_path(argument, name) if argument is not None else folder / key if key else None


def _read_file(path: Path, count: int) -> tuple[Case | RebarCase, int]:
    return load_case(path), count
