"""The fields of material.json. Colours are linear, and angles are in radians."""

from typing import NotRequired, TypedDict

# It also names the node groups that materials share, so raise it when they change. BlenderDocument.cs has both too.
VERSION = 1

# That of a document with a placement.
PLACED_VERSION = 2


class Colors(TypedDict):
    """A lobe's colour at each stop: as it is, with a black body, and with the brightest."""

    own: list[list[float]]
    black: list[list[float]]
    white: list[list[float]]


class Glossy(TypedDict):
    """Its normal is the surface's, plus the tilt times the part of the view that lies along the surface."""

    distribution: str
    colors: Colors
    roughness: list[float]
    anisotropy: list[float]
    tilt: list[float]


class Fit(TypedDict):
    diffuse: Colors
    glossy: list[Glossy]


class Layer(TypedDict):
    """A material that is the same everywhere, with a fit for each render engine.

    Head-on, its albedo rises by body_albedo for each unit of the body's colour. The body is matte light and metallic
    highlights, each of which has a share and an alpha. Without the angle of a grain, lobes are stretched along the
    plane of incidence.
    """

    color: list[float]
    brightest: float
    albedo: list[float]
    body_albedo: float
    matte: float
    metals: list[list[float]]
    grain: float | None
    fits: dict[str, Fit]


class Map(TypedDict):
    repeat: float
    file: str


class Placement(TypedDict):
    """The copies multiply each map's repeat along u and v, and are in a metre or else in a unit of UVs.

    The depth is that from black to white in the map "height", in widths of that map.
    """

    copies: list[float]
    per_meter: bool
    depth: float


class Document(TypedDict):
    """The stops of every ramp lie at the facings, which are 1 less the cosine of the view angle.

    Several layers are mixed by the map "mask". Without layers, glTF's maps feed a Principled BSDF, with their mean
    colour, glTF's anisotropy and its turn. The finish has values for the node group's inputs.
    """

    version: int
    name: str
    facings: list[float]
    layers: list[Layer]
    color: list[float]
    anisotropy: float
    turn: float
    finish: dict[str, float | list[float]]
    maps: dict[str, Map]
    placement: NotRequired[Placement]
