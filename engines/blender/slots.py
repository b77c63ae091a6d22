"""Puts a material on objects."""

from collections.abc import Iterable

from bpy.types import Material, Object

from .placement import fit_size

SURFACES = {"MESH", "CURVE", "SURFACE", "META", "FONT", "CURVES", "POINTCLOUD"}


def put_on(objects: Iterable[Object], material: Material) -> list[Object]:
    """Fills each object's active slot, and changes no other object. Returns those that could take the material."""
    takers = [
        each
        for each in objects
        if each.type in SURFACES and not each.library and (each.material_slots or not each.data.library)
    ]
    for each in takers:
        if not each.material_slots:
            each.data.materials.append(None)
        slot = each.material_slots[each.active_material_index]

        # A slot belongs to the mesh by default, and so to all the objects that share it.
        if each.data.library or each.data.users - each.data.use_fake_user > 1:
            slot.link = "OBJECT"
        slot.material = material
    fit_size(material, takers)
    return takers
