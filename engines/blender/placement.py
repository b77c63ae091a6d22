"""Gives a captured sample its real size and depth on a mesh."""

from collections.abc import Iterable, Iterator

import bpy
from bpy.types import Material, Object

from .document import Placement
from .graph import Graph, Value

UV_SIZE = "UV Size"
MOST_TRIANGLES = 20_000


def copies_of(placement: Placement, uv_size: Value) -> Value:
    """Of the maps, in a unit of u and of v."""
    if not placement["per_meter"]:
        return uv_size.graph.join(*placement["copies"], 0)
    return uv_size * [*(each * bpy.context.scene.unit_settings.scale_length for each in placement["copies"]), 0]


def displace(graph: Graph, material: Material, height: Value, depth: Value) -> Value:
    """The normal map has the slopes already, so it must tilt the normals of the mesh as it was.

    Where its node cannot ask for those, Cycles keeps them only along with a bump, which the normal map then replaces.
    """
    nodes = [node for node in graph.tree.nodes if node.type == "NORMAL_MAP" and hasattr(node, "base")]
    material.displacement_method = "DISPLACEMENT" if nodes else "BOTH"
    for node in nodes:
        node.base = "ORIGINAL"
    return graph.add("Displacement", {"Height": height, "Midlevel": 0.5, "Scale": depth}, space="WORLD")[0]


def spans(thing: Object) -> Iterator[tuple[float, float, float]]:
    """For triangles of the active slot: what a unit of u and of v spans, and the area that each stands for."""
    mesh, world = thing.data, thing.matrix_world
    layer = next(layer for layer in mesh.uv_layers if layer.active_render).data
    step = len(mesh.loop_triangles) // MOST_TRIANGLES | 1
    for index in range(0, len(mesh.loop_triangles) if layer else 0, step):
        triangle = mesh.loop_triangles[index]
        p, q, r = (world @ mesh.vertices[i].co for i in triangle.vertices)
        first, second, third = (layer[i].uv for i in triangle.loops)
        a, b, s, t = q - p, r - p, second - first, third - first
        turn, area = abs(s.cross(t)), a.cross(b).length
        if triangle.material_index == thing.active_material_index and turn > 0 and area > 0:
            yield (a * t.y - b * s.y).length / turn, (b * s.x - a * t.x).length / turn, area * step


def fit_size(material: Material, objects: Iterable[Object]) -> None:
    """Sets the material's UV size to the objects' median by area, as Lustra does on a product."""
    node = material.node_tree.nodes.get(UV_SIZE)
    if not node:
        return
    bpy.context.view_layer.update()
    found = [span for each in objects if each.type == "MESH" and each.data.uv_layers for span in spans(each)]
    for axis in (0, 1):
        left = sum(span[2] for span in found) / 2
        for length, area in sorted((span[axis], span[2]) for span in found):
            left -= area
            if left <= 0:
                node.inputs[axis].default_value = length
                break
