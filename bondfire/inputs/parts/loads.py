"""A case's loads: one by one, and how a table of them is to be read."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import BadKey, Text, Within, listed

MAX_LOADS = 5000
LEAST_ACTION = 1e-6
COORDINATE, SHARE = Within(-100_000, 100_000, "mm"), Within(0, 1)
FORCE, MOMENT = Within(-20_000, 20_000, "kN"), Within(-20_000, 20_000, "kNm")
ACTIONS = ("n_kn", "vx_kn", "vy_kn", "mx_knm", "my_knm", "t_knm")
SUSTAINED = {key: key.replace("_", "_sus_") for key in ACTIONS}
POINT = ("at_x_mm", "at_y_mm", "at_z_mm")

Coordinate = Annotated[float, COORDINATE]
_Force = Annotated[float, FORCE]
_Moment = Annotated[float, MOMENT]
_Share = Annotated[float, SHARE]
_Axis = Literal["x", "y", "z", "-x", "-y", "-z"]


def plain_label(label: str) -> str:
    """Labels that differ only in case or spacing are one."""
    return " ".join(label.casefold().split())


class Load(Strict):
    """Design actions at the origin, or at a point of their own. Those left out are zero."""

    name: Text | None = Field(
        default=None, description="What results call this load. Default: load 1, load 2 and so on."
    )
    situation: Literal["ambient", "fire", "C1", "C2"] | None = Field(
        None,
        description="The design situation in which this load acts. C1 and C2 are the seismic categories, "
        "for bonded screws. Default: every time in minutes.",
    )
    n_kn: _Force = Field(0.0, description="Normal force N. Tension is positive.")
    vx_kn: _Force = Field(default=0.0, description="Shear force along x.")
    vy_kn: _Force = Field(default=0.0, description="Shear force along y.")
    mx_knm: _Moment = Field(0.0, description="Moment about x. A positive one pulls the fasteners at +y.")
    my_knm: _Moment = Field(0.0, description="Moment about y. A positive one pulls the fasteners at −x.")
    t_knm: _Moment = Field(0.0, description="Torsion about z. A positive one turns x towards y.")
    alpha_sus: _Share | None = Field(
        None,
        description="α_sus, the share of this load that is sustained. A high share lowers the bond "
        "strength, by ψ_sus. Default: 1.",
    )
    alpha_eq: Annotated[float, Within(0.1, 1)] | None = Field(
        None,
        description="α_eq, the seismic reduction of a screw's pull-out, from EN 1992-4 Annex C. Only in the "
        "situations C1 and C2.",
    )
    at_x_mm: Coordinate = Field(0.0, description="The x coordinate of the point at which the forces act.")
    at_y_mm: Coordinate = Field(
        default=0.0, description="The y coordinate of the point at which the forces act."
    )
    at_z_mm: Coordinate = Field(
        0.0,
        description="The height of that point above the concrete's surface. It adds moments to the plate, "
        "but does not bend the rods.",
    )
    n_sus_kn: _Force | None = Field(
        None, description="The sustained part of n_kn, in place of alpha_sus. Default: all of it."
    )
    vx_sus_kn: _Force | None = Field(None, description="The sustained part of vx_kn. Default: all of it.")
    vy_sus_kn: _Force | None = Field(None, description="The sustained part of vy_kn. Default: all of it.")
    mx_sus_knm: _Moment | None = Field(None, description="The sustained part of mx_knm. Default: all of it.")
    my_sus_knm: _Moment | None = Field(None, description="The sustained part of my_knm. Default: all of it.")
    t_sus_knm: _Moment | None = Field(None, description="The sustained part of t_knm. Default: all of it.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not any(abs(value) >= LEAST_ACTION for value in self.stated.values()):
            raise ValueError(f"must have an action that is not zero: {', '.join(ACTIONS)}")
        if self.alpha_eq and self.situation not in ("C1", "C2"):
            raise BadKey("alpha_eq", ' must be left out, unless situation is "C1" or "C2"')
        if self.alpha_sus is not None and self.sustained:
            raise BadKey("alpha_sus", " must be left out, since the load gives its sustained forces")
        if self.at_z_mm < 0:
            raise BadKey("at_z_mm", f" = {self.at_z_mm:g} must be at least 0: z points out of the concrete")
        return self

    @property
    def stated(self) -> dict[str, float]:
        """The actions at their point of application."""
        return {key: getattr(self, key) for key in ACTIONS}

    @property
    def point_mm(self) -> tuple[float, float, float]:
        return self.at_x_mm, self.at_y_mm, self.at_z_mm

    @property
    def actions(self) -> dict[str, float]:
        """The actions at the origin."""
        return self._at_origin(self.stated)

    @property
    def at_origin(self) -> "Load":
        """The same actions, moved to the origin."""
        return self.model_copy(update=self.actions | dict.fromkeys(POINT, 0.0))

    @property
    def sustained(self) -> dict[str, float] | None:
        """Their sustained part, if any is given. An action that gives none is sustained in full."""
        parts = {key: value for key in ACTIONS if (value := getattr(self, SUSTAINED[key])) is not None}
        return self._at_origin(self.stated | parts) if parts else None

    def _at_origin(self, actions: dict[str, float]) -> dict[str, float]:
        """M + r × F, with z out of the concrete."""
        x, y, z = (mm / 1000 for mm in self.point_mm)
        n, vx, vy = actions["n_kn"], actions["vx_kn"], actions["vy_kn"]
        added = {"mx_knm": y * n - z * vy, "my_knm": z * vx - x * n, "t_knm": x * vy - y * vx}
        # Rounded, so that moments which cancel leave nothing.
        return actions | {key: round(actions[key] + knm, 12) for key, knm in added.items() if knm}


class LoadTable(Strict):
    """How the table in ``loads`` is read. A table with the keys of [[load]] as columns needs none of this."""

    columns: Mapping[str, Text] = Field(
        default_factory=dict,
        description="Your heading for each key, with a unit if the heading lacks one, such as { n_kn = "
        '"Axial [N]" }.',
    )
    ignore: Annotated[tuple[Text, ...], BeforeValidator(listed)] = Field(
        default=(),
        description="Headings of forces or moments that are not to be read. Any other such column that no "
        "key takes is refused.",
    )
    situations: Mapping[str, Literal["ambient", "fire", "C1", "C2", "skip"]] = Field(
        default_factory=dict,
        description='What each label in the table\'s column of situations means, such as { ULS = "ambient", '
        'ACC = "fire", SLS = "skip" }. Without such a column, the labels are the names of the loads.',
    )
    situation: Literal["ambient", "fire", "C1", "C2"] | None = Field(
        default=None, description="The design situation of rows that give none."
    )
    node: Text | None = Field(
        default=None,
        description='Read only the rows of this node, such as "7". Default: all rows, with a warning if '
        "they are of several nodes.",
    )
    reactions: StrictBool | None = Field(
        default=None,
        description="True if the table holds support reactions, whose signs are then reversed; this needs "
        "axes. False if it holds actions on the plate.",
    )
    axes: tuple[_Axis, _Axis, _Axis] | None = Field(
        default=None,
        description='Where the table\'s three axes point in the fastening\'s, such as ["x", "-z", "y"]. They '
        "must be right-handed. z points out of the concrete.",
    )
    compression_positive: StrictBool = Field(
        default=False,
        description="A positive N in the table presses the plate on the concrete. Not together with axes.",
    )
    alpha_sus: _Share | None = Field(
        default=None, description="The sustained share α_sus of rows that give none."
    )
    at_x_mm: Coordinate | None = Field(
        default=None,
        description="The x coordinate of the point of application, in the fastening's axes, for rows that "
        "give none.",
    )
    at_y_mm: Coordinate | None = Field(default=None, description="The y coordinate of that point.")
    at_z_mm: Annotated[float, Within(0, COORDINATE.high, "mm")] | None = Field(
        default=None, description="The height of that point above the concrete's surface."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        labels = [*map(plain_label, self.situations)]
        if len(set(labels)) < len(labels):
            raise BadKey("situations", " must name each label once, whatever its case")
        if self.reactions and not self.axes:
            raise BadKey("axes", ' is missing: say where the reactions\' axes point, as in ["x", "y", "z"]')
        if not self.axes:
            return self
        if self.reactions is None:
            raise BadKey(
                "reactions", " is missing: true for support reactions, false for actions on the plate"
            )
        if self.compression_positive:
            raise BadKey("compression_positive", " must be left out: axes gives the signs")
        letters = "".join(axis[-1] for axis in self.axes)
        if len(set(letters)) < 3:
            raise BadKey("axes", " must name each of x, y and z once")
        if (letters in "xyzxy") == bool("".join(self.axes).count("-") % 2):
            raise BadKey("axes", " must be right-handed, or its moments turn the wrong way: check the signs")
        return self
