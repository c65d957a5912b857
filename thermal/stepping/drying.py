"""The heat equation of materials that have dried, for fires in which the gas falls.

Below the highest temperature that it has had, a node has no peak of specific heat, and keeps the density
and the conductivity of that temperature. At or above it, the equation is the reversible one.
"""

from collections.abc import Hashable, Mapping
from ctypes import c_double
from typing import cast

import numpy as np

from meshes.mesh import CONCRETE, STEEL, Floats, Indices
from thermal.fem.network import Network
from thermal.materials import Material
from thermal.stepping.equation import KELVIN, Equation, Exposure
from thermal.stepping.kernels import Struct
from thermal.stepping.lookup import SPACING_K, dry_rows, has_moisture

_SAME_K = 1e-4  # between peaks closer than this, a secant of Φ would be round-off


class DryingEquation(Equation):
    """Concrete dries, and so does any other material but steel that has a peak of specific heat."""

    def __init__(
        self, network: Network, materials: Mapping[str, Material], exposures: Mapping[str, Exposure]
    ) -> None:
        super().__init__(network, materials, exposures)
        own = [(part.region, cast(Hashable, materials[part.region])) for part in network.parts]
        dries = [region == CONCRETE or (region != STEEL and has_moisture(m)) for region, m in own]
        self._dries = np.repeat(dries, [len(part.nodes) for part in network.parts])
        self._dry = np.concatenate([dry_rows(material) for _, material in own])
        self._peak_c = np.full(self._slots, -np.inf)
        self._memory = Struct(
            "Memory", same=_SAME_K, peak=self._peak_c, dry=self._dry,
            highest=np.empty(self._slots), conductivity=np.empty(self._slots),
        )  # fmt: skip

    def remember(self, peak_c: Floats) -> None:
        np.copyto(self._peak_c, peak_c.take(self._node), where=self._dries)

    def heat_j(self, theta_c: Floats) -> Floats:
        if self._kernels:
            self._at_nodes[:] = theta_c
            self._kernels.dried_heat(self._struct, self._memory)
            return self._at_slots.copy()
        return self._dried(theta_c)[0]

    def residual_w(self, theta_c: Floats, rate_1_s: float, past_w: Floats, supply_w: Floats) -> Floats:
        if self._kernels:
            self._at_nodes[:], self._at_slots[:], self._at_outers[:] = theta_c, past_w, supply_w
            self._kernels.dried_residual(self._struct, self._memory, c_double(rate_1_s))
            return self._result.copy()
        heat_j, _, highest_c, rows = self._dried(theta_c)
        first, second = self._first_slot, self._second_slot
        potential_w_m, apart_k = rows[:, 1] + rows[:, 3] * highest_c, highest_c[first] - highest_c[second]
        # A link conducts with the mean of λ between its ends' highest temperatures.
        mean_w_mk = rows[first, 3]
        np.divide(
            potential_w_m[first] - potential_w_m[second], apart_k, mean_w_mk, where=abs(apart_k) > _SAME_K
        )
        flow_w = mean_w_mk * (theta_c[self.first] - theta_c[self.second]) * self._conductance_m
        residual = np.bincount(self._node, heat_j * rate_1_s + past_w, self.size)
        residual += np.bincount(self.first, flow_w, self.size) - np.bincount(self.second, flow_w, self.size)
        residual[self._outer] -= self.inflow_w(theta_c, supply_w)
        return np.asarray(residual, dtype=float)

    def tangent_w_k(self, theta_c: Floats, rate_1_s: float) -> tuple[Floats, Floats]:
        if self._kernels:
            self._at_nodes[:] = theta_c
            self._kernels.dried_tangent(self._struct, self._memory, c_double(rate_1_s))
            return self._result.copy(), self._at_links.copy()
        _, capacity_j_k, _, rows = self._dried(theta_c)
        diagonal = np.asarray(np.bincount(self._node, capacity_j_k * rate_1_s, self.size), float)
        diagonal[self._outer] += (
            self._loss_w_k + 4 * self._loss_w_k4 * abs(theta_c[self._outer] + KELVIN) ** 3
        )
        return diagonal, (rows[self._first_slot, 3] + rows[self._second_slot, 3]) / 2 * self._conductance_m

    def _dried(self, theta_c: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Each slot's enthalpy, heat capacity and highest temperature, and the table's row for that."""
        slot_c = theta_c.take(self._node)
        highest_c = np.maximum(slot_c, self._peak_c)
        rows = self._table.take(self._row(highest_c), axis=0, mode="clip")
        top, now = (self._dry.take(self._row(own_c), axis=0, mode="clip") for own_c in (highest_c, slot_c))
        lost_j_kg = (top[:, 0] + top[:, 1] * highest_c) - (now[:, 0] + now[:, 1] * slot_c)
        heat_j_m3 = rows[:, 0] + rows[:, 2] * highest_c - top[:, 2] * lost_j_kg
        capacity = np.where(slot_c < highest_c, top[:, 2] * now[:, 1], rows[:, 2])
        return heat_j_m3 * self._volume_m3, capacity * self._volume_m3, highest_c, rows

    def _row(self, slot_c: Floats) -> Indices:
        return np.asarray((slot_c * (1 / SPACING_K) + self._row_at_0_c).astype(np.int64))
