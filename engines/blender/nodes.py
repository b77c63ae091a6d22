"""Builds a material from the document that Lustra exports for Blender: one node group, with the finishes as inputs."""

from pathlib import Path
from typing import Any, cast

import bpy
from bpy.types import Image, Material

from .document import PLACED_VERSION, VERSION, Document
from .finish import Finish, grain
from .graph import Graph, Outputs, Value, new_group
from .lobes import Lobes
from .placement import UV_SIZE, copies_of, displace

ENGINES = ("CYCLES", "EEVEE")

# The maps that feed the group's inputs. Any others are read inside it.
INPUTS = {
    "finish-color": "Color",
    "finish-roughness": "Roughen",
    "coat": "Coat",
    "coat-roughness": "Coat Roughness",
    "sparkle": "Sparkle",
    "normal": "Normal",
    "coat-normal": "Coat Normal",
}


class Maps:
    """A document's maps, packed into the .blend file."""

    def __init__(self, document: Document, folder: Path) -> None:
        self.repeats = {name: each["repeat"] for name, each in document["maps"].items()}
        self.images = {name: pack(name, folder / each["file"]) for name, each in document["maps"].items()}
        self.copies: dict[Graph, Value] = {}

    def read(self, graph: Graph, name: str) -> Outputs:
        uv = graph.once("TexCoord")["UV"] * self.repeats[name]
        if graph in self.copies:
            uv *= self.copies[graph]
        return graph.add("TexImage", {"Vector": uv}, image=self.images[name])


def pack(name: str, path: Path) -> Image:
    png = path.read_bytes()
    image = bpy.data.images.new(name, 1, 1, alpha=True)
    image.pack(data=png, data_len=len(png))
    image.source = "FILE"
    image.alpha_mode = "CHANNEL_PACKED"
    image.colorspace_settings.is_data = name not in ("basecolor", "finish-color")
    return image


def fitted(graph: Graph, document: Document, maps: Maps) -> tuple[Finish, dict[str, Value]]:
    """The mask's red, green and blue weigh the second to fourth layers, and the first has what is left."""
    layers = document["layers"]
    colors = {"Color" if len(layers) == 1 else f"Color {i + 1}": layer["color"] for i, layer in enumerate(layers)}
    finish = Finish(graph, colors, sparkles=True, has_grain=any(layer["grain"] is not None for layer in layers))
    first, *others = (
        Lobes(finish, layer, color, document["facings"]) for layer, color in zip(layers, finish.colors, strict=True)
    )
    shaders = {engine: first.shader(engine) for engine in ENGINES}
    shares = maps.read(graph, "mask")[0].channels()[: len(others)] if others else []
    for i, layer in enumerate(others):
        share = shares[i] / (1 - sum(shares[i + 1 :]))
        shaders = {engine: graph.mix_shaders(share, under, layer.shader(engine)) for engine, under in shaders.items()}
    return finish, shaders


def principled(graph: Graph, document: Document, maps: Maps) -> tuple[Finish, dict[str, Value]]:
    """From glTF's maps. Blender's specular level is 0.5 where glTF's factor is 1."""
    mean, stretch = document["color"], document["anisotropy"] ** 2
    finish = Finish(graph, {"Color": mean}, sparkles=False, has_grain=stretch > 0)
    packed = maps.read(graph, "metallic-roughness")
    _, roughness, metallic = packed[0].channels()
    alpha = roughness**2
    across, along = ((each**2 + finish.added) ** 0.5 for each in (alpha, alpha * (1 - stretch) + stretch))

    # Any colour but the map's own mean replaces its hues, and leaves its light and dark.
    texel, change = maps.read(graph, "basecolor")[0], finish.colors[0] - mean
    painted = finish.colors[0] * ((sum(texel.channels()) + 3e-3) / (sum(mean) + 3e-3))
    color = change.dot(change).exceeds(1e-12).mix(texel, painted / painted.largest().at_least(1))

    # A shader can be dimmed only by a grey, so the colour takes the rest of what the coat does.
    passed = finish.passed((0.04 * (1 - metallic)).mix(color, 1), metallic.mix(1, (across**0.5).at_most(1)))
    grey = passed.largest()

    # From glTF's two alphas: Blender's roughness^4 is their product, and their ratio is 1 - 0.9 anisotropic.
    inputs = {
        "Base Color": color * passed / grey,
        "Metallic": metallic,
        "Roughness": (along * across) ** 0.25,
        "Specular IOR Level": 0.5 * packed[1],
        "Normal": finish.normal,
    }
    if stretch > 0:
        inputs.update(Anisotropic=(1 - across / along) / 0.9, Tangent=grain(finish, document["turn"]))
    shader = graph.mix_shaders(grey, None, graph.add("BsdfPrincipled", inputs, distribution="GGX")[0])
    return finish, dict.fromkeys(ENGINES, shader)


def given_inputs(graph: Graph, document: Document, maps: Maps) -> dict[str, object]:
    """The finish's values, and in their place any maps."""
    given: dict[str, object] = dict(document["finish"])
    for name, target in INPUTS.items():
        if name in maps.images:
            value = maps.read(graph, name)[0]
            if target.endswith("Normal"):
                value = graph.add("NormalMap", {"Color": value})[0]
            given[target] = value**2 if target == "Roughen" else value
    return given


def build_material(document: dict[str, Any], folder: Path) -> Material:
    """Makes the material that a material.json describes. Its maps are read from the folder, and packed."""
    if document.get("version") not in (VERSION, PLACED_VERSION):
        raise ValueError("The material comes from another version of Lustra. Export it again, or update the extension.")
    described = cast(Document, document)
    maps = Maps(described, folder)
    inner = new_group(described["name"])
    placement = described.get("placement")
    if placement:
        maps.copies[inner] = inner.input("Copies", "Vector", default_value=(1, 1, 0))
    finish, shaders = (fitted if described["layers"] else principled)(inner, described, maps)
    tree = inner.finish({engine: finish.coated(engine, shader) for engine, shader in shaders.items()})

    material = bpy.data.materials.new(described["name"])
    material.use_fake_user = True
    if bpy.app.version < (5, 0, 0):
        material.use_nodes = True
    graph = Graph(material.node_tree)
    if placement:
        uv_size = graph.add("CombineXYZ", {0: 1, 1: 1}, name=UV_SIZE, label=UV_SIZE)[0]
        maps.copies[graph] = copies_of(placement, uv_size)
    given = given_inputs(graph, described, maps) | {"Copies": maps.copies.get(graph)}
    lift = None
    if placement and "height" in maps.images:
        width = (uv_size / maps.copies[graph]).channels()[0] / maps.repeats["height"]
        lift = displace(graph, material, maps.read(graph, "height")[0], width * placement["depth"])
    names = [item.name for item in tree.interface.items_tree if item.in_out == "INPUT"]
    inputs = {name: given.get("Color" if name.startswith("Color") else name) for name in names}
    group = graph.add("Group", inputs, node_tree=tree, name="Lustra", width=220)
    for engine in ENGINES:
        graph.add("OutputMaterial", {"Surface": group[engine], "Displacement": lift}, target=engine)
    graph.arrange()
    return material
