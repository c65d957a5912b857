"""A material's thermal properties against temperature, from a table."""

from bondfire.errors import InputError
from bondfire.inputs.fields import CONDUCTIVITY, DENSITY, PROPERTY_TEMPERATURE, SPECIFIC_HEAT
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.mapping import TableKind
from bondfire.inputs.tables.reader import hidden_rows_note, read_table
from bondfire.inputs.tables.sources import TableLike, source_of
from thermal.materials import TabulatedMaterial

_OF = "concrete|steel|mortar|beton|stahl|acier"
_COLUMNS = (
    Column(
        "temperature_c",
        headers.named(headers.TEMPERATURE_NOUNS, _OF, f"(?:{headers.TEMPERATURE_SYMBOLS})[ca]?"),
        PROPERTY_TEMPERATURE,
        by_unit=True,
        plain=headers.TEMPERATURE,
    ),
    Column(
        "conductivity_w_mk",
        headers.named(
            "conductivity|leitfahigkeit|conductivite",
            f"{_OF}|thermal|warme|thermique",
            "(?:lambda|λ[ca]?|k)θ?",
        ),
        CONDUCTIVITY,
        by_unit=True,
        plain=".*",
    ),
    Column(
        "specific_heat_j_kgk",
        headers.named(
            "specificheat|heatcapacity|warmekapazitat|chaleur|capacite",
            f"{_OF}|specific|capacity|spez|spezifische|specifique|massique|thermique",
            "c[pac]?θ?",
        ),
        SPECIFIC_HEAT,
        by_unit=True,
        plain=".*",
    ),
    Column(
        "density_kg_m3",
        headers.named("density|(?:roh)?dichte|massevolumique|densite", _OF, "(?:rho|ρ[ca]?)θ?"),
        DENSITY,
        by_unit=True,
        plain=".*",
    ),
)
PROPERTIES = TableKind(_COLUMNS, [column.key for column in _COLUMNS])


def read_material(properties: TableLike) -> TabulatedMaterial:
    """Columns temperature_c, conductivity_w_mk, specific_heat_j_kgk and density_kg_m3."""
    table = read_table(source_of(properties, "concrete_table"), PROPERTIES)
    rows: dict[float, tuple[float, float, float, float]] = {}
    for row in table.rows:
        theta_c, conductivity, specific_heat, density = (row[key] for key in PROPERTIES.needs)
        values = (theta_c, conductivity, specific_heat, density)
        if rows.setdefault(theta_c, values) != values:
            raise InputError(
                f"{row.place}: {theta_c:g} °C is given twice. For a jump, put the second row 0.1 K higher"
            )
    if len(rows) > 1 and min(rows) >= 250 and not table.is_confirmed("temperature_c"):
        remedy = table.kelvin_remedy("temperature_c")
        raise InputError(f"{table.place}: starts at {min(rows):g} °C, with no row for 20 °C. {remedy}")
    return TabulatedMaterial(
        rows=tuple(sorted(rows.values())), notes=(*table.notes, *hidden_rows_note(table))
    )
