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
        "Near a heated side, a rod is hotter on one side. The bond takes that hottest side, or the mean "
        "round the rod.",
        "Bond takes each rod's hottest side",
    )
    gamma_inst_in_fire: bool = _point(
        True,
        "In fire, the cone and pull-out resistances are divided by γ_M,fi·γ_inst. False divides by γ_M,fi "
        "alone.",
        "γ_inst also divides the concrete modes in tension in fire",
    )
    psi_m_in_fire: bool = _point(
        False,
        "Whether the compression under the plate may raise the cone's resistance in fire, by ψ_M,N. It does "
        "not by default, since it acts on heated concrete.",
        "ψ_M,N = 1 in fire",
    )
    psi_sus_in_eq_7_7: bool = _point(
        True,
        "N⁰_Rk,p,cr in TR 082 Eq. (7.7) includes ψ_sus,fire, which gives the wider s_cr,Np,fi. With false, "
        "the sustained load lowers that spacing twice.",
        "N⁰_Rk,p,cr in TR 082 Eq. (7.7) includes ψ_sus,fire, so s_cr,Np,fi is the wider",
    )
    narrow_hef_in_fire_factor: bool = _point(
        True,
        "In a narrow member, the reduced depth h′_ef also enters the cone's factor h_ef/200 in fire. False "
        "keeps the real depth there.",
        "In a narrow member, h′_ef also enters the cone's factor h_ef/200 in fire",
    )
    back_face_is_edge: bool = _point(
        True,
        "With fire on several sides, EN 1992-4 Annex D needs 300 mm and 2·h_ef to every edge. True asks the "
        "same between a heated back face and the rod's tip.",
        "A heated back face counts as an edge in the rule of 300 mm and 2·h_ef",
    )
    distant_fasteners: Literal["both", "group", "apart"] = _point(
        "both",
        "Fasteners beyond the characteristic spacing share no concrete. Checked as one group, a strong one "
        "hides a weak one at an edge. Checked apart, they escape the eccentricity factor ψ_ec. both reports "
        "the worse.",
        "A group is checked as a whole, and so is each part that stands apart from the rest",
    )
    irregular_spacing: Literal["safe", "mean"] = _point(
        "safe",
        "The formulas assume a grid with one spacing. Off a grid, safe gives ψ_g,Np the widest spacing, and "
        "a screw's α_b and ψ_ec,Np,CS the closest. mean gives all the mean spacing.",
        "In an irregular layout, each formula takes the spacing that is worst for it",
    )
    every_row_at_edge: bool = _point(
        True,
        "Off a grid, each row of fasteners in turn takes all the shear at an edge. With false, the rows are "
        "loaded as in a grid.",
        "In an irregular layout, each row in turn takes all the shear at an edge",
    )
    e_v_along_row: bool = _point(
        True,
        "At an edge, the shear's eccentricity e_V is measured along the row of fasteners. False measures it "
        "at right angles to the resultant.",
        "e_V is measured along the row, not at right angles to the resultant",
    )
    torsion_factor_at_edge: bool = _point(
        True,
        "Two fasteners in torsion, within 1.5·(h_ef + c₁) of each other, have 0.8 of the edge resistance. "
        "False leaves that factor out.",
        "The edge resistance of two close fasteners in torsion is reduced to 0.8",
    )
    virtual_edges_in_psi_s: bool = _point(
        True,
        "In pry-out under torsion, each fastener has virtual edges towards its neighbours. They lower ψ_s "
        "as well as the area. With false, they lower only the area.",
        "In pry-out under torsion, virtual edges lower ψ_s too",
    )
    opposing_shear: Literal["components", "forces"] = _point(
        "components",
        "When pry-out is also checked for each fastener alone. components: once the shear forces have parts "
        "across their resultant, which the least torsion causes, and which can multiply the utilisation. "
        "forces: only once two forces are more than 90° apart.",
        "In pry-out, each fastener also stands alone where only components of the shear forces oppose",
    )
    narrow_spacing: Literal["lower", "outer", "neighbours"] = _point(
        "lower",
        "In a narrow member, s_max for h′_ef and c′₁ is the distance between a row's outer fasteners, or "
        "between neighbours. lower takes whichever resists less, so that a fastener added in the middle "
        "gains nothing.",
        "In a narrow member, s_max is between a row's outer fasteners or neighbours, whichever is worse",
    )
    psi_h_sp_by_thickness: bool = _point(
        True,
        "In splitting, ψ_h,sp starts from h_min, as Eq. (7.24) has it, even where the product's c_cr,sp "
        "follows the member's thickness. That may count the thickness twice. False, the safer choice, then "
        "takes ψ_h,sp = 1.",
        "Splitting gains from the member's thickness twice, in c_cr,sp and in ψ_h,sp",
    )
    k7_by_grade: bool = _point(
        True,
        "Without the product's k7, a group in shear takes k₇ = 0.8 where the steel's elongation A₅ may be 8 "
        "% or less: screws, 4.8, 5.8, 6.8, 12.9, stainless class 80 and B500A. False takes 1, on the "
        "condition that A₅ > 8 %.",
        "A group in shear takes k_7 = 0.8, since its steel may have A_5 ≤ 8 %",
    )
    bearing_pressure: Literal["peak", "mean"] = _point(
        "peak",
        "An uneven pressure under the plate counts with its peak. mean takes the whole pressed area as A_c0.",
        "An uneven pressure under the plate counts with its highest value",
    )
    screw_sizes: Literal["general", "redundant", "eta"] = _point(
        "general",
        "The smallest bonded screw that can be verified. general: 6 × 40 mm. redundant: 6 × 30 mm, for "
        "redundant non-structural systems. eta: any size that has an ETA.",
        "A screw is at least 6 mm thick and 40 mm deep",
    )
    psi_sus_in_eq_8: Literal["higher", "cracked", "uncracked"] = _point(
        "higher",
        "Which ψ_sus enters s_cr,Np of a screw in cracked concrete, TR 075 Eq. (8): that of cracked or of "
        "uncracked concrete, or the higher, which gives the wider spacing.",
        "TR 075 Eq. (8) takes the higher ψ_sus of cracked and uncracked concrete",
    )
    negative_psi_sus: bool = _point(
        True,
        "ψ_sus of TR 075 Eq. (7) and (18) may fall below 0. Each screw then stands alone, with less than "
        "its own part of the resistance. False stops at 0.",
        "TR 075 sets no lower limit to ψ_sus, so below 0 it weakens the screw's part too",
    )
