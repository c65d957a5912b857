"""The open points of the standards. The case file's [readings] and the printed sentences derive from here."""

from dataclasses import dataclass, field
from typing import Any, Literal


def _point(default: bool | str, meaning: str, sentence: str) -> Any:
    """``meaning`` explains the key in the case file. ``sentence`` is printed where the default is used."""
    return field(default=default, metadata={"meaning": meaning, "sentence": sentence})


@dataclass(frozen=True, kw_only=True)
class OpenPoints:
    """How each open point is read. A line that depends on one names its key in ``Traced.reading``."""

    bond_temperature: Literal["hottest", "mean"] = _point(
        "hottest",
        "Near a heated side: the rod's hottest side, or the mean round it.",
        "Bond takes each rod's hottest side",
    )
    gamma_inst_in_fire: bool = _point(
        True,
        "γ_inst also divides tension in fire.",
        "γ_inst also divides the concrete modes in tension in fire",
    )
    psi_m_in_fire: bool = _point(False, "ψ_M,N may exceed 1 in fire.", "ψ_M,N = 1 in fire")
    psi_sus_in_eq_7_7: bool = _point(
        True,
        "TR 082: N⁰_Rk,p,cr includes ψ_sus,fire.",
        "N⁰_Rk,p,cr in TR 082 Eq. (7.7) includes ψ_sus,fire, so s_cr,Np,fi is the wider",
    )
    narrow_hef_in_fire_factor: bool = _point(
        True,
        "A narrow member's h′_ef also enters the cone's factor h_ef/200.",
        "In a narrow member, h′_ef also enters the cone's factor h_ef/200 in fire",
    )
    back_face_is_edge: bool = _point(
        True,
        "A heated back face must be 300 mm and 2·h_ef from the tip.",
        "A heated back face counts as an edge in the rule of 300 mm and 2·h_ef",
    )
    distant_fasteners: Literal["both", "group", "apart"] = _point(
        "both",
        "Beyond the characteristic spacing: one group, separate parts, or the worse.",
        "A group is checked as a whole, and so is each part that stands apart from the rest",
    )
    irregular_spacing: Literal["safe", "mean"] = _point(
        "safe",
        "The spacing s of an irregular layout: the worst for each formula, or the mean.",
        "In an irregular layout, each formula takes the spacing that is worst for it",
    )
    every_row_at_edge: bool = _point(
        True,
        "In an irregular layout, each row in turn takes all the shear at an edge.",
        "In an irregular layout, each row in turn takes all the shear at an edge",
    )
    e_v_along_row: bool = _point(
        True,
        "e_V is measured along the row, not at right angles to the resultant.",
        "e_V is measured along the row, not at right angles to the resultant",
    )
    torsion_factor_at_edge: bool = _point(
        True,
        "Two close fasteners in torsion have 0.8 of the edge resistance.",
        "The edge resistance of two close fasteners in torsion is reduced to 0.8",
    )
    virtual_edges_in_psi_s: bool = _point(
        True,
        "Pry-out in torsion: virtual edges lower ψ_s as well as the area.",
        "In pry-out under torsion, virtual edges lower ψ_s too",
    )
    opposing_shear: Literal["components", "forces"] = _point(
        "components",
        "Pry-out: each fastener stands alone once components of the shear oppose, or only whole forces.",
        "In pry-out, each fastener also stands alone where only components of the shear forces oppose",
    )
    narrow_spacing: Literal["lower", "outer", "neighbours"] = _point(
        "lower",
        "s_max in a narrow member: between a row's outer fasteners, between neighbours, or the worse.",
        "In a narrow member, s_max is between a row's outer fasteners or neighbours, whichever is worse",
    )
    psi_h_sp_by_thickness: bool = _point(
        True,
        "ψ_h,sp may exceed 1 although the product's c_cr,sp follows the member's thickness too.",
        "Splitting gains from the member's thickness twice, in c_cr,sp and in ψ_h,sp",
    )
    k7_by_grade: bool = _point(
        True,
        "Without the product's k_7, a group whose steel may have A_5 ≤ 8 % takes 0.8.",
        "A group in shear takes k_7 = 0.8, since its steel may have A_5 ≤ 8 %",
    )
    bearing_pressure: Literal["peak", "mean"] = _point(
        "peak",
        "An uneven pressure under the plate counts with its highest value, or its mean.",
        "An uneven pressure under the plate counts with its highest value",
    )
    screw_sizes: Literal["general", "redundant", "eta"] = _point(
        "general",
        "The least screw: 6 × 40 mm, 6 × 30 mm in a redundant non-structural system, or any with an ETA.",
        "A screw is at least 6 mm thick and 40 mm deep",
    )
    psi_sus_in_eq_8: Literal["higher", "cracked", "uncracked"] = _point(
        "higher",
        "TR 075: the ψ_sus of s_cr,Np in cracked concrete.",
        "TR 075 Eq. (8) takes the higher ψ_sus of cracked and uncracked concrete",
    )
    negative_psi_sus: bool = _point(
        True,
        "TR 075: a ψ_sus below 0 weakens the screw's part too.",
        "TR 075 sets no lower limit to ψ_sus, so below 0 it weakens the screw's part too",
    )
