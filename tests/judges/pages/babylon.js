// Scenes for the Babylon.js package. Places are in Lustra's right-handed space, and mirrored for a left-handed scene.
import * as BABYLON from '@babylonjs/core';
import { SphereSet, SphereSetPlugin } from 'lustra-babylon';

// As the package's README advises.
BABYLON.CubeMapToSphericalPolynomialTools.MAX_HDRI_VALUE = Infinity;

const engine = new BABYLON.Engine(document.createElement('canvas'));
const scenes = [false, true].map((useRightHandedSystem) => {
    const scene = Object.assign(new BABYLON.Scene(engine), { useRightHandedSystem });
    scene.clearColor = new BABYLON.Color4(0, 0, 0, 0);
    scene.imageProcessingConfiguration.applyByPostProcess = true;
    return scene;
});
const skies = {};
const place = (scene, [x, y, z]) => new BABYLON.Vector3(x, y, scene.useRightHandedSystem ? z : -z);

function clear(scene) {
    [...scene.meshes, ...scene.lights, ...scene.cameras, ...scene.materials].forEach((part) => part.dispose());
}

async function draw(scene, side) {
    const target = new BABYLON.RenderTargetTexture('frame', side, scene, { type: BABYLON.Constants.TEXTURETYPE_FLOAT });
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
    const material = new BABYLON.PBRMaterial('measured', scene);
    new SphereSetPlugin(material, { sphereSet: new SphereSet(Uint8Array.fromBase64(set)), ...options });
    return material;
}

// Babylon's own prefilter, with fewer samples than its 4,096, which take minutes on software GL.
globalThis.loadEnvironment = async (name, file) => {
    const url = globalThis.URL.createObjectURL(new globalThis.Blob([Uint8Array.fromBase64(file)]));
    await new Promise((resolve) => {
        skies[name] = new BABYLON.HDRCubeTexture(url, scenes[0], 256, false, true, false, false, resolve, null, true);
    });
    await new BABYLON.HDRFiltering(engine, { quality: 128 }).prefilter(skies[name]);
};

// A ball whose u rises about the vertical, as the probe's tangent does.
function ballData(scene) {
    const [columns, rows] = [512, 128];
    const data = Object.assign(new BABYLON.VertexData(), { positions: [], uvs: [], tangents: [], indices: [] });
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
    const mesh = new BABYLON.Mesh('ball', scene);
    balls.set(scene, balls.get(scene) ?? ballData(scene));
    balls.get(scene).applyToMesh(mesh);
    dropped.forEach((kind) => mesh.removeVerticesData(kind));
    return mesh;
}

globalThis.probe = ({ environment, light, side = 128, isRightHanded = false, dropped = [], clones, ...source }) => {
    const scene = scenes[Number(isRightHanded)];
    clear(scene);
    const camera = new BABYLON.FreeCamera('camera', place(scene, [0, 0, 3]), scene);
    camera.setTarget(BABYLON.Vector3.Zero());
    const frame = { orthoLeft: -1, orthoRight: 1, orthoBottom: -1, orthoTop: 1, minZ: 0.1, maxZ: 3 };
    Object.assign(camera, { mode: BABYLON.Camera.ORTHOGRAPHIC_CAMERA, ...frame });
    const material = Object.assign(measured(scene, source), { backFaceCulling: false });
    ball(scene, dropped).material = clones ? material.clone('clone') : material;
    scene.environmentTexture = skies[environment] ?? null;
    if (light) {
        const lamp = light[3]
            ? new BABYLON.PointLight('lamp', place(scene, light), scene)
            : new BABYLON.DirectionalLight('lamp', place(scene, light).negate(), scene);
        lamp.intensity = Math.PI;
    }

    return draw(scene, side);
};

const features = {
    plain: () => {},
    spot({ scene }) {
        const spot = new BABYLON.SpotLight('spot', new BABYLON.Vector3(0, 3, 0), BABYLON.Vector3.Down(), 1, 2, scene);
        Object.assign(spot, { intensity: 12, diffuse: new BABYLON.Color3(1, 0.5, 0.2) });
    },
    hemisphere: ({ scene }) => (new BABYLON.HemisphericLight('sky', BABYLON.Vector3.Up(), scene).intensity = 0.3),
    shadow: ({ sun, ball }) => new BABYLON.ShadowGenerator(512, sun).addShadowCaster(ball),
    tint: ({ material }) => material.albedoColor.set(0.2, 1, 0.5),
    fog: ({ scene }) => Object.assign(scene, { fogMode: BABYLON.Scene.FOGMODE_EXP }),
};

// A ball on a floor, with one of Babylon's features. Without a set it is Babylon's own white Lambert.
globalThis.feature = ({ set, name }) => {
    const [scene] = scenes;
    clear(scene);
    Object.assign(scene, { environmentTexture: null, fogMode: BABYLON.Scene.FOGMODE_NONE });
    const material = set ? measured(scene, { set }) : new BABYLON.PBRMaterial('lambert', scene);
    if (!set) {
        Object.assign(material, { metallic: 0, metallicF0Factor: 0, specularIntensity: 0 });
        material.brdf.baseDiffuseModel = BABYLON.Constants.MATERIAL_DIFFUSE_MODEL_LAMBERT;
    }

    new BABYLON.FreeCamera('camera', new BABYLON.Vector3(0, 2, -5), scene).setTarget(BABYLON.Vector3.Zero());
    const sun = Object.assign(new BABYLON.DirectionalLight('sun', new BABYLON.Vector3(3, -3, 1), scene), {
        intensity: 1.5,
    });
    sun.autoCalcShadowZBounds = true;
    const ball = Object.assign(BABYLON.CreateSphere('ball', { diameter: 2 }, scene), { material });
    const floor = Object.assign(BABYLON.CreateGround('floor', { width: 6, height: 6 }, scene), { material });
    Object.assign(floor, { receiveShadows: true }).position.y = -1;
    features[name]({ scene, sun, ball, material });
    return draw(scene, 128);
};
