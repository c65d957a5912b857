"""A material's thermal properties against temperature, from a table."""

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs import headers
from bondfire.inputs.fields import CONDUCTIVITY, DENSITY, PROPERTY_TEMPERATURE, SPECIFIC_HEAT
from bondfire.inputs.headers import Column
from bondfire.inputs.tables import read_table
from thermal.materials import TabulatedMaterial

_COLUMNS = (
    Column("temperature_c", headers.TEMPERATURE, PROPERTY_TEMPERATURE),
    Column(
        "conductivity_w_mk",
        r"(?:thermal)?conductivity[λk]?|lambda|λ[ca]?|k|warmeleitfahigkeit|conductivite(?:thermique)?",
        CONDUCTIVITY,
    ),
    Column(
        "specific_heat_j_kgk",
        r"(?:specificheat(?:capacity)?|heatcapacity)(?:cp?)?|cp?|(?:spezifische)?warmekapazitat|chaleur(?:specifique|massique)",
        SPECIFIC_HEAT,
    ),
    Column("density_kg_m3", r"densityρ?|rho|ρ|(?:roh)?dichte|massevolumique|densite", DENSITY),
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
    return TabulatedMaterial(rows=tuple(sorted(rows.values())))
