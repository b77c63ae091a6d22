// Scenes for the Babylon.js package. Places are in Lustra's right-handed space, and mirrored for a left-handed scene.
// Each part is imported from its own module, as the whole engine takes seconds to bundle and to load.
import '@babylonjs/core/Lights/Clustered/clusteredLightingSceneComponent.js';
import '@babylonjs/core/Materials/colorCurves.js';
import '@babylonjs/core/Meshes/instancedMesh.js';
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { ShaderStore } from '@babylonjs/core/Engines/shaderStore.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { ClusteredLightContainer } from '@babylonjs/core/Lights/Clustered/clusteredLightContainer.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { PointLight } from '@babylonjs/core/Lights/pointLight.js';
import { RectAreaLight } from '@babylonjs/core/Lights/rectAreaLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { SpotLight } from '@babylonjs/core/Lights/spotLight.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Tools } from '@babylonjs/core/Misc/tools.js';
import { ReflectionProbe } from '@babylonjs/core/Probes/reflectionProbe.js';
import { Scene } from '@babylonjs/core/scene.js';
import { SkySun, SphereSet, SphereSetPlugin } from 'lustra-babylon';
import { refill, skyKinds } from './babylonSkies.js';
import { drawInTurn, takeWarnings } from './finishesInTurn.js';

export let engine, scenes;
const [skyFiles, skies] = [{}, {}];

// An export's files by their names. Babylon's area light asks its web site for tables, and gets empty ones.
let files = {};
Tools.PreprocessUrl = (url) => (url.startsWith('http') ? 'data:,' : (files[url] ?? url));

globalThis.start = async (forceWebGL) => {
    const canvas = document.createElement('canvas');
    engine = forceWebGL ? new Engine(canvas) : await WebGPUEngine.CreateAsync(canvas);
    scenes = [false, true].map((useRightHandedSystem) => {
        const scene = Object.assign(new Scene(engine), { useRightHandedSystem });
        scene.clearColor = new Color4(0, 0, 0, 0);
        scene.imageProcessingConfiguration.applyByPostProcess = true;
        return scene;
    });
    return engine.isWebGPU;
};

export const place = (scene, [x, y, z]) => new Vector3(x, y, scene.useRightHandedSystem ? z : -z);

export function clear(scene) {
    // Babylon would keep a map under its name, which the next export has too, even in the other scene.
    const textures = scene.getEngine().scenes.flatMap((each) => each.textures);
    const maps = textures.filter(({ name }) => name.endsWith('.png'));
    const { meshes, transformNodes, lights, cameras, materials, reflectionProbes = [] } = scene;
    [meshes, transformNodes, lights, cameras, materials, reflectionProbes, maps].flat().forEach((old) => old.dispose());
    Object.assign(scene, { environmentTexture: null, fogMode: Scene.FOGMODE_NONE });
    Object.assign(scene, { environmentIntensity: 1, iblIntensity: 1 });
}

// Some of Babylon's features settle in a first frame.
export async function draw(scene, side, frames = 1) {
    const target = new RenderTargetTexture('frame', side, scene, { type: Constants.TEXTURETYPE_FLOAT });
    scene.activeCamera.outputRenderTarget = target;
    engine.setSize(side, side);
    for (let frame = 0; frame < frames; frame++) {
        await new Promise((resolve, reject) => {
            engine.onEffectErrorObservable.addOnce(({ errors }) => reject(new Error(errors)));
            globalThis.setTimeout(() => reject(new Error('The scene is never ready.')), 120_000);
            scene.executeWhenReady(resolve, true);
        });
        engine.beginFrame();
        scene.render();
        engine.endFrame();
    }

    const pixels = await target.readPixels();
    target.dispose();
    return new Uint8Array(pixels.buffer).toBase64();
}

// From a set, or by running the code of an export's README on that export's files. The probe takes one sample a pixel,
// so a set has no anti-aliasing unless the job asks for it.
async function measured(scene, { set, code, files: given = {}, mesh = {}, ...options }) {
    const { environmentDetail, anisotropyRotation, antialias = false } = options;
    if (code) {
        files = Object.fromEntries(Object.entries(given).map(([name, file]) => [name, `data:;base64,${file}`]));
        const sets = { load: (name) => SphereSet.load(files[name]) };
        const names = { Color3, PBRMaterial, Texture, SphereSet: sets, SphereSetPlugin, scene, mesh };
        const run = new measured.constructor(...Object.keys(names), code.replace(/^import .*/gm, ''));
        await run(...Object.values(names));
        return names.mesh.material;
    }

    const material = new PBRMaterial('measured', scene);
    const sphereSet = new SphereSet(Uint8Array.fromBase64(set));
    new SphereSetPlugin(material, { sphereSet, environmentDetail, anisotropyRotation, antialias });
    if (options.finish) {
        setFinish(material, options.finish);
    }

    return material;
}

// The settings of a finish, under Babylon's names. A part that has been in use stays on.
function setFinish(material, { color, roughen, coat, coatRoughness, coatIor, coatDarkening, sparkle, flakeSize }) {
    const { clearCoat, pluginManager } = material;
    const settings = { recolor: Boolean(color), clearCoatDarkening: coatDarkening, sparkle, flakeSize };
    Object.assign(pluginManager.getPlugin('SphereSetPlugin'), settings);
    material.albedoColor = new Color3(...(color ?? [1, 1, 1]));
    if (roughen > 0 || material.roughness > 0) {
        material.roughness = Math.sqrt(roughen);
    }

    clearCoat.isEnabled ||= coat > 0;
    Object.assign(clearCoat, { intensity: coat, roughness: coatRoughness, indexOfRefraction: coatIor });
}

globalThis.loadEnvironment = (name, file) => void (skyFiles[name] = Uint8Array.fromBase64(file));

// The map, with the settings of its texture and of the scene. "own" puts it on the material.
async function useSky(scene, material, name, { kind = 'hdr', own, sun, rotationY = 0, level = 1, invertZ, ...others }) {
    const texture = await (skies[[name, kind]] ??= skyKinds[kind](skyFiles[name], scenes[0]));
    Object.assign(texture, { rotationY, level, invertZ: Boolean(invertZ) });
    Object.assign(own ? material : scene, { [own ? 'reflectionTexture' : 'environmentTexture']: texture });
    Object.assign(scene, others);
    if (sun) {
        (await SkySun.take(scene)).setEnabled(sun === 'on');
    }
}

// A lamp that faces the ball. A grey texture, if it has one, is made up for by its intensity.
function rectangle(scene, { center, width, height, radiance, isTextured }) {
    const lamp = new RectAreaLight('rectangle', Vector3.Zero(), width, height, scene);
    lamp.intensity = isTextured ? 5 * radiance : radiance;
    if (isTextured) {
        lamp.emissionTexture = RawTexture.CreateRGBATexture(Uint8Array.of(51, 51, 51, 255), 1, 1, scene);
    }

    lamp.parent = Object.assign(new TransformNode('stand', scene), { position: place(scene, center) });
    lamp.parent.lookAt(lamp.parent.position.scale(2));
}

// Ways for a material to get onto a mesh, none of which may change how it looks.
const ways = {
    itself: (material) => material,
    clone: (material) => material.clone('clone'),
    json: (material) => PBRMaterial.Parse(JSON.parse(JSON.stringify(material.serialize())), material.getScene(), ''),
};

// A ball with the coordinates of Lustra's own: u rises about the vertical, as the probe's tangent does.
export function ballData(scene) {
    const [columns, rows] = [256, 128];
    const data = Object.assign(new VertexData(), { positions: [], uvs: [], tangents: [], indices: [] });
    for (let i = 0; i < (columns + 1) * (rows + 1); i++) {
        const [u, v] = [(i % (columns + 1)) / columns, Math.floor(i / (columns + 1)) / rows];
        const [turn, rise] = [2 * Math.PI * (u - 0.5), Math.PI * (v - 0.5)];
        const point = [Math.sin(turn) * Math.cos(rise), Math.sin(rise), Math.cos(turn) * Math.cos(rise)];
        data.positions.push(...place(scene, point).asArray());
        data.tangents.push(...place(scene, [Math.cos(turn), 0, -Math.sin(turn)]).asArray());
        data.tangents.push(scene.useRightHandedSystem ? 1 : -1);
        data.uvs.push(2 * u, v);
        data.indices.push(
            ...(u < 1 && v < 1 ? [0, 1, columns + 1, 1, columns + 2, columns + 1] : []).map((k) => i + k),
        );
    }

    return Object.assign(data, { normals: data.positions });
}

const balls = new Map();

function ball(scene, dropped) {
    const mesh = new Mesh('ball', scene);
    balls.set(scene, balls.get(scene) ?? ballData(scene));
    balls.get(scene).applyToMesh(mesh);
    dropped.forEach((kind) => mesh.removeVerticesData(kind));
    return mesh;
}

export function addProbeCamera(scene) {
    const camera = new FreeCamera('camera', place(scene, [0, 0, 3]), scene);
    camera.setTarget(Vector3.Zero());
    const frame = { orthoLeft: -1, orthoRight: 1, orthoBottom: -1, orthoTop: 1, minZ: 0.1, maxZ: 3 };
    Object.assign(camera, { mode: Camera.ORTHOGRAPHIC_CAMERA, ...frame });
}

// The first frame of a new material on the probe; or with "lights", a frame under each; or with "shifts", one for
// each place of the ball along x.
globalThis.probe = async (job) => {
    const { environment, sky = {}, light, lights, area, shifts, side = 128, dropped = [], ...rest } = job;
    const { isRightHanded = false, way = 'itself', ...source } = rest;
    const scene = scenes[Number(isRightHanded)];
    clear(scene);
    addProbeCamera(scene);
    const mesh = ball(scene, dropped);
    const material = ways[way](Object.assign(await measured(scene, { ...source, mesh }), { backFaceCulling: false }));
    mesh.material = material;
    if (environment) {
        await useSky(scene, material, environment, sky);
    }

    if (area) {
        rectangle(scene, area);
    }

    const frames = [];
    for (const at of lights ?? [light]) {
        const lamp = at?.[3]
            ? new PointLight('lamp', place(scene, at), scene)
            : at && new DirectionalLight('lamp', place(scene, at).negate(), scene);
        Object.assign(lamp ?? {}, { intensity: Math.PI });
        for (const shift of shifts ?? [0]) {
            mesh.position.x = shift;
            frames.push(await draw(scene, side, area ? 2 : 1));
        }

        lamp?.dispose();
    }

    return lights || shifts ? frames : frames[0];
};

function texelOf(scene, floats) {
    const [sampling, type] = [Texture.NEAREST_SAMPLINGMODE, Constants.TEXTURETYPE_FLOAT];
    const map = RawTexture.CreateRGBATexture(Float32Array.from(floats), 1, 1, scene, false, false, sampling, type);
    return Object.assign(map, { gammaSpace: false });
}

function setFinishMaps(material, texels) {
    const mapOf = (name) => texelOf(material.getScene(), texels[name]);
    Object.assign(material, { albedoTexture: mapOf('color'), metallicTexture: mapOf('roughness'), metallic: 1 });
    material.useRoughnessFromMetallicTextureAlpha = false;
    material.useRoughnessFromMetallicTextureGreen = true;
    Object.assign(material.clearCoat, { texture: mapOf('coat'), bumpTexture: mapOf('coatNormal') });
    Object.assign(material.clearCoat, { textureRoughness: mapOf('coatRoughness'), useRoughnessFromMainTexture: false });
    material.pluginManager.getPlugin('SphereSetPlugin').sparkleTexture = mapOf('sparkle');
}

// The probe under a lamp, or under a rectangle and ambient light. A second set takes the whole of a blend. The ball is
// a smaller one that is scaled up, as a mesh or as an instance.
globalThis.finishesInTurn = ({ set, second, light, area, ambient = 0, side, holder = 'mesh', ...job }) => {
    const [scene] = scenes;
    clear(scene);
    addProbeCamera(scene);
    const sphereSets = [set, second].filter(Boolean).map((file) => new SphereSet(Uint8Array.fromBase64(file)));
    const material = Object.assign(new PBRMaterial('measured', scene), { backFaceCulling: false });
    new SphereSetPlugin(material, { sphereSets, mask: second && texelOf(scene, [1, 0, 0, 1]), antialias: false });
    const mesh = Object.assign(ball(scene, []), { material });
    mesh.setVerticesData('position', mesh.getVerticesData('position').map((part) => part / 2));
    mesh.isVisible = holder === 'mesh';
    (mesh.isVisible ? mesh : mesh.createInstance('copy')).scaling.setAll(2);
    if (area) {
        rectangle(scene, area);
        const around = new HemisphericLight('ambient', Vector3.Up(), scene);
        Object.assign(around, { intensity: ambient, groundColor: Color3.White() });
    } else {
        new DirectionalLight('lamp', place(scene, light).negate(), scene).intensity = Math.PI;
    }

    const effects = new Set();
    material.onEffectCreatedObservable.add(({ effect }) => effects.add(effect));
    return drawInTurn(job, {
        setValues: (finish) => setFinish(material, finish),
        setMaps: (texels) => setFinishMaps(material, texels),
        draw: () => draw(scene, side, area ? 2 : 1),
        shader: () => effects.size,
    });
};

// Frames of a material that was rough before it got the plugin: as it is, after a save without a finish, and with
// "roughen". Then the warnings.
globalThis.roughBeforehand = async ({ set, roughness, light, side }) => {
    const sphereSet = new SphereSet(Uint8Array.fromBase64(set));
    const [scene] = scenes;
    clear(scene);
    addProbeCamera(scene);
    const mesh = ball(scene, []);
    const material = Object.assign(new PBRMaterial('rough', scene), { roughness, backFaceCulling: false });
    const plugin = new SphereSetPlugin(material, { sphereSet, antialias: false });
    const saved = material.serialize();
    delete saved.plugins.SphereSetPlugin.roughen;
    const drawIn = (shown) => draw(Object.assign(mesh, { material: shown }).getScene(), side);
    new DirectionalLight('lamp', place(scene, light).negate(), scene).intensity = Math.PI;
    const frames = [await drawIn(material), await drawIn(PBRMaterial.Parse(saved, scene, ''))];
    plugin.roughen = true;
    return [...frames, await drawIn(material.clone('clone')), ...takeWarnings()];
};

const features = {
    plain: () => {},
    spot({ scene }) {
        const spot = new SpotLight('spot', new Vector3(0, 3, 0), Vector3.Down(), 1, 2, scene);
        Object.assign(spot, { intensity: 12, diffuse: new Color3(1, 0.5, 0.2) });
    },
    hemisphere: ({ scene }) => (new HemisphericLight('sky', Vector3.Up(), scene).intensity = 0.3),
    shadow: ({ sun, ball }) => new ShadowGenerator(512, sun).addShadowCaster(ball),
    tint: ({ material }) => material.albedoColor.set(0.2, 1, 0.5),
    fog: ({ scene }) => Object.assign(scene, { fogMode: Scene.FOGMODE_EXP }),
    bump({ scene, material }) {
        const normals = [200, 128, 230, 255, 56, 128, 230, 255, 128, 200, 230, 255, 128, 56, 230, 255];
        material.bumpTexture = RawTexture.CreateRGBATexture(Uint8Array.from(normals), 2, 2, scene);
    },
    clustered({ scene }) {
        const lamp = new PointLight('point', new Vector3(-2, 1, -1), scene, true);
        new ClusteredLightContainer('cluster', [Object.assign(lamp, { intensity: 6, range: 20 })], scene);
    },
};

// A ball on a floor, with one of Babylon's features. Without a set it is Babylon's own white Lambert.
globalThis.feature = async ({ set, name }) => {
    const [scene] = scenes;
    clear(scene);
    const material = set ? await measured(scene, { set }) : new PBRMaterial('lambert', scene);
    if (!set) {
        Object.assign(material, { metallic: 0, metallicF0Factor: 0, specularIntensity: 0 });
        material.brdf.baseDiffuseModel = Constants.MATERIAL_DIFFUSE_MODEL_LAMBERT;
    }

    new FreeCamera('camera', new Vector3(0, 2, -5), scene).setTarget(Vector3.Zero());
    const sun = Object.assign(new DirectionalLight('sun', new Vector3(3, -3, 1), scene), {
        intensity: 1.5,
    });
    sun.autoCalcShadowZBounds = true;
    const ball = Object.assign(CreateSphere('ball', { diameter: 2 }, scene), { material });
    const floor = Object.assign(CreateGround('floor', { width: 6, height: 6 }, scene), { material });
    Object.assign(floor, { receiveShadows: true }).position.y = -1;
    features[name]({ scene, sun, ball, material });
    return draw(scene, 128, 2);
};

// The second frame of a ball under a raw cube map, which has been given the pixels of another sky since the first.
globalThis.underRefilled = async ({ next, ...job }) => {
    await globalThis.probe({ ...job, sky: { kind: 'raw' } });
    refill(scenes[0].environmentTexture, skyFiles[next]);
    delete skies[[job.environment, 'raw']];
    return draw(scenes[0], job.side);
};

// Frames of a ball under a reflection probe, which sees a room of each of these greys in turn.
globalThis.underProbe = async ({ greys, ...job }) => {
    await globalThis.probe(job);
    const [scene] = scenes;
    const room = CreateSphere('room', { diameter: 5, sideOrientation: Mesh.BACKSIDE }, scene);
    room.material = Object.assign(new PBRMaterial('room', scene), { unlit: true });
    const probe = new ReflectionProbe('probe', 16, scene, true, true, true);
    probe.renderList.push(room);
    scene.meshes[0].material.reflectionTexture = probe.cubeTexture;
    const frames = [];
    for (const grey of greys) {
        room.material.albedoColor.setAll(grey);
        frames.push(await draw(scene, job.side, 2));
    }

    return frames;
};

// What the plugin says to a release whose shader has another name for a word.
globalThis.complaintWithout = (word) => {
    const stores = [ShaderStore.GetShadersStore, ShaderStore.GetIncludesShadersStore].map((of) => of(+engine.isWebGPU));
    const saved = stores.map((store) => ({ ...store }));
    for (const store of stores) {
        Object.keys(store).forEach((name) => (store[name] = `${store[name].replaceAll(word, 'renamed')}\n`));
    }

    try {
        new SphereSetPlugin(new PBRMaterial('measured', scenes[0]));
        return '';
    } catch (error) {
        return error.message;
    } finally {
        stores.forEach((store, i) => Object.assign(store, saved[i]));
    }
};
