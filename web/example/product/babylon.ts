import '@babylonjs/loaders/glTF/2.0/Extensions/EXT_mesh_gpu_instancing.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/EXT_texture_avif.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/EXT_texture_webp.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_draco_mesh_compression.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_lights_punctual.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_anisotropy.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_clearcoat.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_diffuse_transmission.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_dispersion.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_emissive_strength.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_ior.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_iridescence.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_pbrSpecularGlossiness.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_sheen.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_specular.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_transmission.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_unlit.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_volume.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_mesh_quantization.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_node_visibility.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_texture_basisu.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_texture_transform.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ImportMeshAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { ImageProcessingConfiguration } from '@babylonjs/core/Materials/imageProcessingConfiguration.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { HDRFiltering } from '@babylonjs/core/Materials/Textures/Filtering/hdrFiltering.js';
import { HDRCubeTexture } from '@babylonjs/core/Materials/Textures/hdrCubeTexture.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Scene } from '@babylonjs/core/scene.js';
import { GLTFLoaderAnimationStartMode } from '@babylonjs/loaders/glTF/glTFFileLoader.js';
import { selectVariant, variantNames } from 'lustra-babylon/gltf';
import { toRadianceFile } from '../radianceFile.js';
import { useCarriedDecoders } from './babylonDecoders.js';
import { showProduct } from './page.js';
import type { Shadow, Stage, Surface } from './stage.js';
import { BACKDROP, KEY_LIGHT, studioLight } from './studio.js';

async function openStage(canvas: HTMLCanvasElement, model: ArrayBuffer): Promise<Stage> {
    const engine = new Engine(canvas, true, { alpha: false, useExactSrgbConversions: true });
    const scene = new Scene(engine);
    scene.detachControl();
    scene.useRightHandedSystem = true;
    scene.clearColor = Color4.FromHexString(`${BACKDROP}ff`);
    scene.imageProcessingConfiguration.toneMappingEnabled = true;
    scene.imageProcessingConfiguration.toneMappingType = ImageProcessingConfiguration.TONEMAPPING_KHR_PBR_NEUTRAL;
    const camera = new TargetCamera('camera', Vector3.Zero(), scene);
    const studio = await studioMap(scene);
    scene.environmentTexture = studio;

    await useCarriedDecoders();
    let variants: string[] = [];
    const onParsed = ({ json }: { json: object }): void => void (variants = numberVariants(json));
    const { meshes, lights } = await ImportMeshAsync(new Uint8Array(model), scene, {
        pluginExtension: '.glb',
        pluginOptions: { gltf: { animationStartMode: GLTFLoaderAnimationStartMode.NONE, onParsed } },
    });

    // The studio's light takes the place of the model's own.
    lights.forEach((light) => light.dispose());
    const key = new DirectionalLight('key', Vector3.Down(), scene);
    key.intensity = KEY_LIGHT.intensity;
    const [root] = meshes;
    return {
        variants,
        surfaces: () => meshes.filter((mesh) => mesh.isEnabled() && mesh.isVisible).flatMap(surfacesOf),
        addShadow: (shadow) => addShadow(shadow, scene),
        async select(variant) {
            const number = String(variant === null ? -1 : variants.indexOf(variant));
            selectVariant(root, variantNames(root).includes(number) ? number : null);
            await scene.whenReadyAsync(true);
        },
        draw({ width, height, eye, target, turn, fieldOfView, near, far }) {
            engine.setSize(width, height);
            Object.assign(camera, { fov: fieldOfView, minZ: near, maxZ: far });
            camera.position.set(...eye);
            camera.setTarget(new Vector3(...target));
            studio.rotationY = Math.PI / 2 - turn;
            key.direction = Vector3.TransformNormal(new Vector3(...KEY_LIGHT.toward), Matrix.RotationY(turn)).negate();
            engine.beginFrame();
            scene.render();
            engine.endFrame();
        },
    };
}

// Gives the names, and puts numbers in their place. Babylon makes them the keys of a plain object, which loses their
// order and fails on a name such as 'constructor'.
function numberVariants(json: { extensions?: Partial<Record<string, { variants: { name: string }[] }>> }): string[] {
    const variants = json.extensions?.KHR_materials_variants?.variants ?? [];
    const names = variants.map(({ name }) => name);
    variants.forEach((variant, i) => (variant.name = String(i)));
    return names;
}

// Any .hdr, .exr or .env would do as well. Babylon's own materials need it prefiltered.
async function studioMap(scene: Scene): Promise<HDRCubeTexture> {
    const map = new HDRCubeTexture(URL.createObjectURL(toRadianceFile(studioLight())), scene, 128);
    await new Promise((resolve) => map.onLoadObservable.addOnce(resolve));
    await new HDRFiltering(scene.getEngine(), { quality: Constants.TEXTURE_FILTERING_QUALITY_HIGH }).prefilter(map);
    return map;
}

function surfacesOf(mesh: AbstractMesh): Surface[] {
    const world = mesh.computeWorldMatrix(true);
    mesh.skeleton?.prepare(true);
    const own = mesh.getPositionData(true, true);
    const places = mesh.hasThinInstances ? (mesh as Mesh).thinInstanceGetWorldMatrices() : [Matrix.Identity()];
    const indices = mesh.getIndices();
    const point = new Vector3();
    return (own ? places : []).map((place) => {
        const [points, toWorld] = [Float32Array.from(own!), place.multiply(world)];
        for (let at = 0; at < points.length; at += 3) {
            Vector3.TransformCoordinatesToRef(point.fromArray(points, at), toWorld, point).toArray(points, at);
        }

        return { points, indices: indices?.length ? indices : undefined };
    });
}

function addShadow({ center, width, side, pixels }: Shadow, scene: Scene): void {
    const material = new PBRMaterial('shadow', scene);
    material.opacityTexture = RawTexture.CreateRGBATexture(pixels, side, side, scene, false);
    Object.assign(material, { unlit: true, albedoColor: Color3.Black() });
    const floor = CreateGround('shadow', { width, height: width }, scene);
    Object.assign(floor, { material, position: new Vector3(...center), alphaIndex: 0 });
}

void showProduct(openStage);
