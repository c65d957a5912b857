"""A material's thermal properties against temperature, from a table."""

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.fields import CONDUCTIVITY, DENSITY, PROPERTY_TEMPERATURE, SPECIFIC_HEAT
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.reader import read_table
from thermal.materials import TabulatedMaterial

_OF = "concrete|steel|mortar|beton|stahl|acier"
_COLUMNS = (
    Column(
        "temperature_c",
        headers.named(headers.TEMPERATURE_NOUNS, _OF, f"(?:{headers.TEMPERATURE_SYMBOLS})[ca]?"),
        PROPERTY_TEMPERATURE,
    ),
    Column(
        "conductivity_w_mk",
        headers.named(
            "conductivity|leitfahigkeit|conductivite",
            f"{_OF}|thermal|warme|thermique",
            "(?:lambda|λ[ca]?|k)θ?",
        ),
        CONDUCTIVITY,
    ),
    Column(
        "specific_heat_j_kgk",
        headers.named(
            "specificheat|heatcapacity|warmekapazitat|chaleur|capacite",
            f"{_OF}|specific|capacity|spez|spezifische|specifique|massique|thermique",
            "c[pac]?θ?",
        ),
        SPECIFIC_HEAT,
    ),
    Column(
        "density_kg_m3",
        headers.named("density|(?:roh)?dichte|massevolumique|densite", _OF, "(?:rho|ρ[ca]?)θ?"),
        DENSITY,
    ),
)


def read_material(path: StrPath) -> TabulatedMaterial:
    """Columns temperature_c, conductivity_w_mk, specific_heat_j_kgk and density_kg_m3."""
    keys = [column.key for column in _COLUMNS]
    rows: dict[float, tuple[float, float, float, float]] = {}
    for row in read_table(path, _COLUMNS, keys).rows:
        theta_c, conductivity, specific_heat, density = (row[key] for key in keys)
        values = (theta_c, conductivity, specific_heat, density)
        if rows.setdefault(theta_c, values) != values:
            raise InputError(
                f"{row.place}: {theta_c:g} °C is given twice. For a jump, put the second row 0.1 K higher"
            )
    if len(rows) > 1 and min(rows) >= 250:
        raise InputError(
            f"{path}: starts at {min(rows):g} °C: add a row for 20 °C or, for kelvin, head the column 'T [K]'"
        )
    return TabulatedMaterial(rows=tuple(sorted(rows.values())))
