"""A rebar product under the chosen options: every place where --as-published differs from the default."""

from collections.abc import Iterable
from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.inputs.products.loading import ProductLike, load_kind
from bondfire.inputs.products.rebar import RebarProduct
from bondfire.inputs.rebar import RebarOptions
from resistance.errors import OutOfScope
from resistance.rebar import lengths, steel
from resistance.rebar.bond import POOR_BOND, FireBond


@dataclass(frozen=True)
class Rules:
    """The design values of a product. With the same inputs, no default value exceeds the published one."""

    product: RebarProduct
    options: RebarOptions

    def __post_init__(self) -> None:
        self.product.class_number(self.options.concrete)
        if self.options.as_published and self.options.bar:
            raise InputError(
                f"bar = {self.options.bar!r} would have no effect with as_published, which does not check "
                "the steel at its temperature: leave out one of them"
            )
        low, high = self.product.bond.fyk_mpa
        if not low <= self.options.fyk_mpa <= high:
            limit = f"{low:g} MPa" if low == high else f"from {low:g} to {high:g} MPa"
            raise OutOfScope("fyk_mpa", self.options.fyk_mpa, limit, f"the scope of {self.product.place}")

    @classmethod
    def of(cls, product: ProductLike, **options: object) -> "Rules":
        """Load a product and check the options against its scope."""
        return cls(load_kind(RebarProduct, product), RebarOptions.parse(options))

    def f_bd_mpa(self, diameter_mm: float) -> float:
        """f_bd,PIR at ambient temperature, in the chosen bond conditions."""
        sizes, concrete = self.product.sizes_for(diameter_mm), self.options.concrete
        column = self.product.class_number(concrete)
        mpa = sizes.f_bd_pir_mpa[column]
        if not self.options.as_published:
            k_b = sizes.k_b[column] if sizes.k_b else 1.0
            mpa = min(mpa, k_b * lengths.cast_in_f_bd_mpa(concrete, diameter_mm))
        return mpa * self._eta_1

    def groups(self, diameters_mm: Iterable[float]) -> list[list[float]]:
        """The diameters that share one bond strength, and so one law in fire."""
        groups: dict[float, list[float]] = {}
        for diameter_mm in diameters_mm:
            groups.setdefault(self.f_bd_mpa(diameter_mm), []).append(diameter_mm)
        return list(groups.values())

    def alpha_lb(self, diameter_mm: float) -> float:
        """The factor on the minimum lengths."""
        factors = self.product.sizes_for(diameter_mm).alpha_lb
        return factors[self.product.class_number(self.options.concrete)] if factors else 1.0

    def fire_bond(self, diameter_mm: float) -> FireBond:
        """The bond strength against temperature."""
        fire, published = self.product.fire, self.options.as_published
        f_bd_mpa = self.f_bd_mpa(diameter_mm)
        # The printed rule lets poor bond lower the divisor too, so that it cancels once k is below 1.
        divided_mpa = f_bd_mpa if published else f_bd_mpa / self._eta_1
        return FireBond(
            mean=fire.mean_bond(),
            reference_mpa=fire.reference_mpa or (fire.reference_factor or 0) * divided_mpa,
            f_bd_pir_mpa=f_bd_mpa,
            gamma_m_fi=self.options.gamma_m_fi,
            full_to_c=self.product.published.full_bond_to_c if published else None,
        )

    @property
    def cap_gamma_s(self) -> float:
        """The factor in the cold yield load that caps every resistance in fire."""
        return max(self.options.gamma_s, self.product.published.gamma_s or 1.0)

    def steel_mpa(self, theta_c: float, *, compression: bool = False) -> float:
        """The stress that the bar may carry in fire."""
        options, gamma_s = self.options, self.cap_gamma_s
        if options.as_published:
            return steel.f_yd_mpa(fyk_mpa=options.fyk_mpa, gamma_s=gamma_s)
        k_s = steel.k_s(theta_c, options.bar, compression=compression)
        return steel.f_sd_fi_mpa(
            k_s=k_s, fyk_mpa=options.fyk_mpa, gamma_m_fi=options.gamma_m_fi, gamma_s=gamma_s
        )

    @property
    def length_gamma_s(self) -> float:
        """The factor in the yield stress from which the minimum lengths follow."""
        if self.options.as_published:
            return self.cap_gamma_s
        return min(self.options.gamma_s, self.product.published.gamma_s or self.options.gamma_s)

    def l_b_yield_mm(self, diameter_mm: float) -> float:
        """l_b,rqd of a bar at its design yield stress."""
        return lengths.l_b_rqd_mm(
            diameter_mm=diameter_mm,
            sigma_sd_mpa=steel.f_yd_mpa(fyk_mpa=self.options.fyk_mpa, gamma_s=self.length_gamma_s),
            f_bd_mpa=self.f_bd_mpa(diameter_mm),
        )

    def l_b_min_mm(self, diameter_mm: float, *, compression: bool = False) -> float:
        """The minimum anchorage length."""
        basic_mm, alpha_lb = self.l_b_yield_mm(diameter_mm), self.alpha_lb(diameter_mm)
        rule = lengths.l_b_min_compression_mm if compression else lengths.l_b_min_mm
        return rule(diameter_mm=diameter_mm, l_b_rqd_mm=basic_mm, alpha_lb=alpha_lb)

    @property
    def _eta_1(self) -> float:
        return POOR_BOND if self.options.bond == "poor" else 1.0
