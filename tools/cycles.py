"""Run by Blender, for tools/cycles: renders an exported model under the room's light, with our tone map.

The arguments after `--` are the model, the light, the picture, and its width and height.
"""

import sys
from pathlib import Path

import bpy  # type: ignore[import]
import numpy

SAMPLES = 128
LUMINANCE = (0.2126, 0.7152, 0.0722)
# As src/view/light/materials.rs has the oak.
FLOOR_COLOUR = (0.13, 0.075, 0.04, 1.0)
FLOOR_ROUGHNESS = 0.36
FLOOR_METRES = 16.0
# In Cycles, 1 makes the two roughnesses differ tenfold. Unturned, the greater goes round each part's upright axis.
ANISOTROPY = 1.0
QUARTER_TURN = 0.25
# A film keeps a margin of 8 parts in 720 round its subject, which an exported camera does not.
WITHIN_MARGINS = 1 - 2 * 8 / 720


def load(model: Path) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    # Blender 3.4's importer uses a name that NumPy has dropped.
    setattr(numpy, "bool", bool)
    bpy.ops.import_scene.gltf(filepath=str(model))
    cameras = [thing for thing in bpy.data.objects if thing.type == "CAMERA"]
    cameras[0].data.lens *= WITHIN_MARGINS
    bpy.context.scene.camera = cameras[0]


def turn_metals() -> None:
    """An export has one roughness. Ours is about ten times as great across the marks of the lathe as along them."""
    for material in bpy.data.materials:
        for node in material.node_tree.nodes if material.use_nodes else []:
            if node.type == "BSDF_PRINCIPLED" and node.inputs["Metallic"].default_value == 1:
                node.inputs["Anisotropic"].default_value = ANISOTROPY
                node.inputs["Anisotropic Rotation"].default_value = QUARTER_TURN


def furnish(light: Path) -> None:
    """The room's light as the sky, and a floor."""
    world = bpy.data.worlds.new("room")
    world.use_nodes = True
    sky = world.node_tree.nodes.new("ShaderNodeTexEnvironment")
    sky.image = bpy.data.images.load(str(light))
    background = world.node_tree.nodes["Background"]
    world.node_tree.links.new(sky.outputs["Color"], background.inputs["Color"])
    bpy.context.scene.world = world

    oak = bpy.data.materials.new("oak")
    oak.use_nodes = True
    surface = oak.node_tree.nodes["Principled BSDF"]
    surface.inputs["Base Color"].default_value = FLOOR_COLOUR
    surface.inputs["Roughness"].default_value = FLOOR_ROUGHNESS
    bpy.ops.mesh.primitive_plane_add(size=FLOOR_METRES)
    bpy.context.object.data.materials.append(oak)


def render(linear: Path, width: int, height: int) -> None:
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.samples = SAMPLES
    scene.cycles.use_denoising = False
    scene.render.resolution_x = width
    scene.render.resolution_y = height
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.render.filepath = str(linear)
    bpy.ops.render.render(write_still=True)


def tone_map(linear: Path, picture: Path) -> None:
    """As `tone_map` in assets/shaders/common.wgsl, and then sRGB's curve."""
    source = bpy.data.images.load(str(linear))
    pixels = numpy.array(source.pixels[:]).reshape(-1, 4)
    light = pixels[:, :3]
    x = 0.94 * light + 0.06 * (light @ LUMINANCE)[:, None]
    peak = numpy.maximum(x.max(axis=1, keepdims=True), 1e-6)
    both = numpy.hstack([x, peak])
    curved = numpy.clip(1.06 * both * (2.6 * both + 0.16) / (both * (2.6 * both + 0.4) + 0.44), 0, 1)
    hue_kept = 0.4 * numpy.clip(peak - 0.5, 0, 1)
    shown = (1 - hue_kept) * curved[:, :3] + hue_kept * x * curved[:, 3:] / peak
    pixels[:, :3] = numpy.where(shown < 0.0031308, 12.92 * shown, 1.055 * shown ** (1 / 2.4) - 0.055)
    result = bpy.data.images.new("result", *source.size)
    result.pixels = pixels.ravel().tolist()
    result.file_format = "PNG"
    result.filepath_raw = str(picture)
    result.save()


def main(arguments: list[str]) -> None:
    model, light, picture = (Path(name).resolve() for name in arguments[:3])
    linear = picture.with_suffix(".exr")
    load(model)
    turn_metals()
    furnish(light)
    render(linear, int(arguments[3]), int(arguments[4]))
    tone_map(linear, picture)


main(sys.argv[sys.argv.index("--") + 1:])
