"""The heat equation on a network: Σ M·dH/dt + Σ K·Φ(θ) = boundary flux, summed over the materials."""

from collections.abc import Hashable, Mapping
from ctypes import c_double
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from meshes.mesh import Floats
from thermal.errors import ProblemError
from thermal.fem.network import Network
from thermal.fires import Gas
from thermal.materials import Material
from thermal.stepping.kernels import Struct, load_kernels
from thermal.stepping.lookup import LOWEST_C, ROWS, SPACING_K, lookup_table

KELVIN = 273.15
STEFAN_BOLTZMANN_W_M2K4 = 5.667e-8  # as TR 082 A.1 prints it


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """Flux into a surface: h·(θ_g − θ) + ε·(σ·T_g⁴ − σ·T⁴), with the emissivity of the material beneath.

    ``incident_w_m2`` replaces σ·T_g⁴, for a surface under a radiant panel.
    """

    gas: Gas
    convection_w_m2k: float
    radiates: bool = True
    incident_w_m2: float | None = None


class Equation:
    """Residual and tangent of one network. A node has one *slot* for each material that meets there.

    ``first`` and ``second`` are the nodes of the tangent's links.
    """

    def __init__(
        self, network: Network, materials: Mapping[str, Material], exposures: Mapping[str, Exposure]
    ) -> None:
        parts, patches = network.parts, network.patches
        for part in parts:
            if part.region not in materials:
                raise ProblemError(
                    f"the mesh holds {part.region}, but no thermal properties were given for it"
                )
        self.size = network.size
        starts = np.cumsum([0, *(len(part.nodes) for part in parts)])
        self._node = np.concatenate([part.nodes for part in parts])
        self._volume_m3 = np.concatenate([part.volume_m3 for part in parts])
        self._table = lookup_table(*(cast(Hashable, materials[part.region]) for part in parts))
        self._row_at_0_c = np.repeat(np.arange(len(parts)) * ROWS - LOWEST_C / SPACING_K, np.diff(starts))
        self._first_slot = np.concatenate([p.first + at for p, at in zip(parts, starts, strict=False)])
        self._second_slot = np.concatenate([p.second + at for p, at in zip(parts, starts, strict=False)])
        self._conductance_m = np.concatenate([part.conductance_m for part in parts])
        self._ends = self._node.take(self._first_slot), self._node.take(self._second_slot)
        self._tie_slots, self._tie_m = (self._first_slot, self._second_slot), self._conductance_m
        self.first, self.second = self._ends
        if network.ties:
            kept, self._tie_m = network.ties
            self._tie_slots = self._first_slot.take(kept), self._second_slot.take(kept)
            self.first, self.second = self.first.take(kept), self.second.take(kept)

        # One row for each exposure, over all the nodes that have any.
        self._exposures = tuple(exposures.values())
        self._outer = np.unique(np.concatenate([np.empty(0, np.int64), *(patch.nodes for patch in patches)]))
        self._convection_w_k = np.zeros((len(exposures), len(self._outer)))
        self._radiating_m2 = np.zeros_like(self._convection_w_k)
        for patch in patches:
            exposure = exposures[patch.surface]
            at = list(exposures).index(patch.surface), np.searchsorted(self._outer, patch.nodes)
            self._convection_w_k[at] += exposure.convection_w_m2k * patch.area_m2
            self._radiating_m2[at] += exposure.radiates * materials[patch.region].emissivity * patch.area_m2
        self._loss_w_k = self._convection_w_k.sum(axis=0)
        self._loss_w_k4 = self._radiating_m2.sum(axis=0) * STEFAN_BOLTZMANN_W_M2K4
        self._supply = np.vstack([self._convection_w_k, self._radiating_m2])
        panels = [e.incident_w_m2 for e in self._exposures if e.incident_w_m2 is not None]
        self._panels_c = [(flux / STEFAN_BOLTZMANN_W_M2K4) ** 0.25 - KELVIN for flux in panels]

        self._kernels = load_kernels()
        self._slots = len(self._node)
        self._at_nodes, self._at_slots = np.empty(self.size), np.empty(self._slots)
        self._at_outers, self._at_links = np.empty(len(self._outer)), np.empty(len(self.first))
        self._result = np.empty(self.size)
        self._struct = Struct(
            "Equation",
            size=self.size, slots=self._slots, links=len(self._first_slot), outers=len(self._outer),
            rows=len(self._table), per_k=1 / SPACING_K, kelvin=KELVIN, node=self._node,
            first_slot=self._first_slot, second_slot=self._second_slot,
            first=self._ends[0], second=self._ends[1], ties=len(self.first),
            tie_first=self._tie_slots[0], tie_second=self._tie_slots[1], tie_conductance=self._tie_m,
            outer=self._outer, volume=self._volume_m3, table=self._table, row_at_0=self._row_at_0_c,
            conductance=self._conductance_m, loss=self._loss_w_k, loss4=self._loss_w_k4,
            scratch=np.empty(self._slots), theta=self._at_nodes, at_slots=self._at_slots,
            at_outers=self._at_outers, at_links=self._at_links, result=self._result,
        )  # fmt: skip

    @property
    def struct(self) -> Struct:
        """The first argument of the loops in kernels.c."""
        return self._struct

    def remember(self, peak_c: Floats) -> None:
        """Take the highest temperature that each node has had before a step. Reversible laws ignore it."""

    def sources_c(self, seconds: float) -> list[float]:
        """The temperatures that drive the field at a time. No node can leave their range."""
        return [exposure.gas.temperature_c(seconds) for exposure in self._exposures] + self._panels_c

    def supply_w(self, seconds: float) -> Floats:
        """The part of the boundary flux that does not depend on the field."""
        gas_c = [exposure.gas.temperature_c(seconds) for exposure in self._exposures]
        incident_w_m2 = [
            STEFAN_BOLTZMANN_W_M2K4 * (theta_c + KELVIN) ** 4 if e.incident_w_m2 is None else e.incident_w_m2
            for e, theta_c in zip(self._exposures, gas_c, strict=True)
        ]
        return np.asarray(np.array(gas_c + incident_w_m2, dtype=float).dot(self._supply))

    def supplies_w(self, drives: Floats) -> Floats:
        """``supply_w`` for rows of each exposure's gas temperature, and then each one's incident flux."""
        return np.asarray(drives @ self._supply)

    def inflow_w(self, theta_c: Floats, supply_w: Floats) -> Floats:
        """Net heat flow into each boundary node."""
        if self._kernels:
            self._at_nodes[:], self._at_outers[:] = theta_c, supply_w
            self._kernels.inflow(self._struct)
            return self._at_outers.copy()
        surface_c = theta_c.take(self._outer)
        radiated_w = self._loss_w_k4 * np.square(np.square(surface_c + KELVIN))
        return np.asarray(supply_w - self._loss_w_k * surface_c - radiated_w)

    def heat_j(self, theta_c: Floats) -> Floats:
        """The enthalpy of each slot."""
        if self._kernels:
            self._at_nodes[:] = theta_c
            self._kernels.heat(self._struct)
            return self._at_slots.copy()
        slot_c, rows = self._look_up(theta_c)
        return np.asarray((rows[:, 0] + rows[:, 2] * slot_c) * self._volume_m3)

    def residual_w(self, theta_c: Floats, rate_1_s: float, past_w: Floats, supply_w: Floats) -> Floats:
        """Heat that each node lacks, when the storage term is ``rate_1_s``·heat + ``past_w``."""
        if self._kernels:
            self._at_nodes[:], self._at_slots[:], self._at_outers[:] = theta_c, past_w, supply_w
            self._kernels.residual(self._struct, c_double(rate_1_s))
            return self._result.copy()
        slot_c, rows = self._look_up(theta_c)
        matrix, terms, stored_w, potential, inflow_w = self._to_nodes
        # In place: on so few nodes, making arrays costs as much as the arithmetic.
        np.multiply(rows[:, 2] * slot_c + rows[:, 0], self._volume_m3 * rate_1_s, stored_w)
        stored_w += past_w
        np.add(rows[:, 3] * slot_c, rows[:, 1], potential)
        inflow_w[:] = self.inflow_w(theta_c, supply_w)
        return np.asarray(matrix @ terms)

    def tangent_w_k(self, theta_c: Floats, rate_1_s: float) -> tuple[Floats, Floats]:
        """The diagonal and the links of a symmetric tangent: each link takes its ends' mean conductivity."""
        if self._kernels:
            self._at_nodes[:] = theta_c
            self._kernels.tangent(self._struct, c_double(rate_1_s))
            return self._result.copy(), self._at_links.copy()
        _, rows = self._look_up(theta_c)
        diagonal = np.asarray(
            np.bincount(self._node, rows[:, 2] * self._volume_m3 * rate_1_s, self.size), float
        )
        diagonal[self._outer] += (
            self._loss_w_k + 4 * self._loss_w_k4 * np.abs(theta_c[self._outer] + KELVIN) ** 3
        )
        half_w_mk, (first, second) = rows[:, 3] / 2, self._tie_slots
        return diagonal, (half_w_mk.take(first) + half_w_mk.take(second)) * self._tie_m

    @cached_property
    def _to_nodes(self) -> tuple[Any, Floats, Floats, Floats, Floats]:
        """The sparse matrix that gives each node's lack, its vector, and the three parts of that.

        They are each slot's storage, each slot's potential, and each boundary node's inflow.
        """
        from scipy.sparse import csr_array

        first, second, link = self._first_slot, self._second_slot, self._conductance_m
        own = np.bincount(first, link, self._slots) + np.bincount(second, link, self._slots)
        rows = np.concatenate([self._node, self._ends[1], self._node, self._ends[0], self._outer])
        slots, outers = np.arange(self._slots), np.arange(len(self._outer))
        columns = (
            np.concatenate([slots - self._slots, first, slots, second, outers + self._slots]) + self._slots
        )
        values = np.concatenate([np.ones(self._slots), -link, own, -link, -np.ones(len(outers))])
        terms, n = np.empty(2 * self._slots + len(outers)), self._slots
        matrix = csr_array((values, (rows, columns)), shape=(self.size, len(terms)))
        return matrix, terms, terms[:n], terms[n : 2 * n], terms[2 * n :]

    def _look_up(self, theta_c: Floats) -> tuple[Floats, Floats]:
        # A wild iterate may read a wrong row. A converged field is checked to lie within the table.
        slot_c = theta_c.take(self._node)
        row = slot_c * (1 / SPACING_K)
        row += self._row_at_0_c
        return slot_c, self._table.take(row.astype(np.intp), 0, None, "clip")
