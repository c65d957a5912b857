"""A concrete whose properties lie between and beside those of the Eurocode, for studies of uncertainty."""

from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats
from thermal.materials import Concrete


@dataclass(frozen=True, kw_only=True)
class SampledConcrete(Concrete):
    """``conductivity_share`` runs from the lower limit of 2004, at 0, to its upper limit, at 1.

    Without it the named curve holds. Both it and the factor are the same at every temperature.
    """

    conductivity_share: float | None = None
    specific_heat_factor: float = 1.0

    def conductivity_w_mk(self, theta_c: Floats) -> Floats:
        if self.conductivity_share is None:
            return super().conductivity_w_mk(theta_c)
        lower = Concrete(conductivity="lower").conductivity_w_mk(theta_c)
        upper = Concrete(conductivity="upper").conductivity_w_mk(theta_c)
        return np.asarray(lower + self.conductivity_share * (upper - lower))

    def specific_heat_j_kgk(self, theta_c: Floats) -> Floats:
        return np.asarray(self.specific_heat_factor * super().specific_heat_j_kgk(theta_c))
