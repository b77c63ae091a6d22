// Scenes for the Babylon.js package. Places are in Lustra's right-handed space, and mirrored for a left-handed scene.
// Each part is imported from its own module, as the whole engine takes seconds to bundle and to load.
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { PointLight } from '@babylonjs/core/Lights/pointLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { SpotLight } from '@babylonjs/core/Lights/spotLight.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { HDRFiltering } from '@babylonjs/core/Materials/Textures/Filtering/hdrFiltering.js';
import { HDRCubeTexture } from '@babylonjs/core/Materials/Textures/hdrCubeTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import {
    CubeMapToSphericalPolynomialTools,
} from '@babylonjs/core/Misc/HighDynamicRange/cubemapToSphericalPolynomial.js';
import { Scene } from '@babylonjs/core/scene.js';
import { SphereSet, SphereSetPlugin } from 'lustra-babylon';

// As the package's README advises.
CubeMapToSphericalPolynomialTools.MAX_HDRI_VALUE = Infinity;

const engine = new Engine(document.createElement('canvas'));
const scenes = [false, true].map((useRightHandedSystem) => {
    const scene = Object.assign(new Scene(engine), { useRightHandedSystem });
    scene.clearColor = new Color4(0, 0, 0, 0);
    scene.imageProcessingConfiguration.applyByPostProcess = true;
    return scene;
});
const skies = {};
const place = (scene, [x, y, z]) => new Vector3(x, y, scene.useRightHandedSystem ? z : -z);

function clear(scene) {
    [...scene.meshes, ...scene.lights, ...scene.cameras, ...scene.materials].forEach((part) => part.dispose());
    Object.assign(scene, { environmentTexture: null, fogMode: Scene.FOGMODE_NONE });
}

async function draw(scene, side) {
    const target = new RenderTargetTexture('frame', side, scene, { type: Constants.TEXTURETYPE_FLOAT });
    scene.activeCamera.outputRenderTarget = target;
    engine.setSize(side, side);
    await new Promise((resolve, reject) => {
        engine.onEffectErrorObservable.addOnce(({ errors }) => reject(new Error(errors)));
        scene.executeWhenReady(resolve, true);
    });
    scene.render();
    const pixels = await target.readPixels();
    target.dispose();
    return new Uint8Array(pixels.buffer).toBase64();
}

function measured(scene, { set, ...options }) {
    const material = new PBRMaterial('measured', scene);
    new SphereSetPlugin(material, { sphereSet: new SphereSet(Uint8Array.fromBase64(set)), ...options });
    return material;
}

// Babylon's own prefilter, with fewer samples than its 4,096, which take minutes on software GL. The tests' sample
// meets its bound with fewer still.
globalThis.loadEnvironment = async (name, file) => {
    const url = globalThis.URL.createObjectURL(new globalThis.Blob([Uint8Array.fromBase64(file)]));
    await new Promise((resolve) => {
        skies[name] = new HDRCubeTexture(url, scenes[0], 256, false, true, false, false, resolve, null, true);
    });
    await new HDRFiltering(engine, { quality: globalThis.isWholeSweep ? 128 : 32 }).prefilter(skies[name]);
};

// A ball whose u rises about the vertical, as the probe's tangent does.
function ballData(scene) {
    const [columns, rows] = [512, 128];
    const data = Object.assign(new VertexData(), { positions: [], uvs: [], tangents: [], indices: [] });
    for (let i = 0; i < (columns + 1) * (rows + 1); i++) {
        const [u, v] = [(i % (columns + 1)) / columns, Math.floor(i / (columns + 1)) / rows];
        const [turn, rise] = [2 * Math.PI * (u - 0.5), Math.PI * (v - 0.5)];
        const point = [Math.sin(turn) * Math.cos(rise), Math.sin(rise), Math.cos(turn) * Math.cos(rise)];
        data.positions.push(...place(scene, point).asArray());
        data.tangents.push(...place(scene, [Math.cos(turn), 0, -Math.sin(turn)]).asArray());
        data.tangents.push(scene.useRightHandedSystem ? 1 : -1);
        data.uvs.push(u, v);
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

globalThis.probe = ({ environment, light, side = 128, isRightHanded = false, dropped = [], clones, ...source }) => {
    const scene = scenes[Number(isRightHanded)];
    clear(scene);
    const camera = new FreeCamera('camera', place(scene, [0, 0, 3]), scene);
    camera.setTarget(Vector3.Zero());
    const frame = { orthoLeft: -1, orthoRight: 1, orthoBottom: -1, orthoTop: 1, minZ: 0.1, maxZ: 3 };
    Object.assign(camera, { mode: Camera.ORTHOGRAPHIC_CAMERA, ...frame });
    const material = Object.assign(measured(scene, source), { backFaceCulling: false });
    ball(scene, dropped).material = clones ? material.clone('clone') : material;
    scene.environmentTexture = skies[environment] ?? null;
    if (light) {
        const lamp = light[3]
            ? new PointLight('lamp', place(scene, light), scene)
            : new DirectionalLight('lamp', place(scene, light).negate(), scene);
        lamp.intensity = Math.PI;
    }

    return draw(scene, side);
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
};

// A ball on a floor, with one of Babylon's features. Without a set it is Babylon's own white Lambert.
globalThis.feature = ({ set, name }) => {
    const [scene] = scenes;
    clear(scene);
    const material = set ? measured(scene, { set }) : new PBRMaterial('lambert', scene);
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
    return draw(scene, 128);
};
