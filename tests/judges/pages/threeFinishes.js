// Finishes on either of three's renderers.
import { SphereSet } from 'lustra-three';
import * as THREE from 'three';
import { drawInTurn } from './finishesInTurn.js';
import { encode, environments, finishOf, probeCamera } from './threeScenes.js';

function texelOf(floats) {
    const map = new THREE.DataTexture(Float32Array.from(floats), 1, 1, THREE.RGBAFormat, THREE.FloatType);
    return Object.assign(map, { needsUpdate: true });
}

// Each makes the probe from a smaller ball and a matrix.
const holders = {
    mesh: (ball, material, matrix) =>
        Object.assign(new THREE.Mesh(ball, material), { matrix, matrixAutoUpdate: false }),
    instance(ball, material, matrix) {
        const copies = new THREE.InstancedMesh(ball, material, 1);
        copies.setMatrixAt(0, matrix);
        return copies;
    },
    batch(ball, material, matrix) {
        const batch = new THREE.BatchedMesh(2, ball.attributes.position.count, ball.index.count, material);
        const id = batch.addGeometry(ball);
        return batch.setVisibleAt(batch.addInstance(id), false).setMatrixAt(batch.addInstance(id), matrix);
    },
};

// The probe under a lamp, or under a rectangle and ambient light. A second set takes the whole of a blend.
globalThis.finishesInTurn = ({ set, second, light, area, ambient, side, holder = 'mesh', ...job }) => {
    const sphereSets = [set, second].filter(Boolean).map((file) => new SphereSet(Uint8Array.fromBase64(file)));
    const { Material, BlendMaterial, draw, onBuild } = globalThis.host;
    const material = second
        ? new BlendMaterial({ sphereSets, mask: texelOf([1, 0, 0, 1]), antialias: false })
        : new Material({ sphereSet: sphereSets[0], antialias: false });
    const ball = new THREE.SphereGeometry(0.5, 256, 128);
    ball.computeTangents();
    const scene = new THREE.Scene().add(holders[holder](ball, material, new THREE.Matrix4().makeScale(2, 2, 2)));
    const lamp = area
        ? new THREE.RectAreaLight(0xffffff, area.radiance, area.width, area.height)
        : new THREE.DirectionalLight(0xffffff, Math.PI);
    lamp.position.fromArray(area?.center ?? light);
    lamp.lookAt(0, 0, 0);
    scene.add(lamp, new THREE.AmbientLight(0xffffff, Math.PI * (ambient ?? 0)));

    let builds = 0;
    onBuild(material, () => builds++);
    const zeros = { roughness: 0, clearcoat: 0, clearcoatRoughness: 0, sparkle: 0 };
    return drawInTurn(job, {
        setValues: (finish) => Object.assign(material, zeros, finishOf(finish)),
        setMaps: (texels) =>
            Object.assign(material, {
                map: texelOf(texels.color),
                roughnessMap: texelOf(texels.roughness),
                clearcoatMap: texelOf(texels.coat),
                clearcoatRoughnessMap: texelOf(texels.coatRoughness),
                clearcoatNormalMap: texelOf(texels.coatNormal),
                sparkleMap: texelOf(texels.sparkle),
                metalness: 1,
            }),
        draw: async () => encode(await draw(scene, probeCamera, side)),
        shader: () => builds,
    });
};

// The probe in a finish under a lamp or a sky, as the camera circles it by each angle.
globalThis.finishInMotion = async ({ set, finish, light, environment, side, angles }) => {
    const sphereSet = new SphereSet(Uint8Array.fromBase64(set));
    const material = new globalThis.host.Material({ sphereSet, ...finishOf(finish) });
    const ball = new THREE.Mesh(new THREE.SphereGeometry(1, 128, 64).deleteAttribute('uv'), material);
    const scene = Object.assign(new THREE.Scene().add(ball), { environment: environments[environment] ?? null });
    if (!environment) {
        const lamp = new THREE.DirectionalLight(0xffffff, Math.PI);
        lamp.position.fromArray(light);
        scene.add(lamp);
    }

    // Turning the ball and the camera alike shows the same points of the surface from another side of the light.
    const frames = [];
    for (const angle of angles) {
        const camera = new THREE.Group().add(probeCamera.clone()).rotateY(angle);
        camera.updateMatrixWorld();
        ball.rotation.y = angle;
        frames.push(encode(await globalThis.host.draw(scene, camera.children[0], side)));
    }

    return frames;
};
