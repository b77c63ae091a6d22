// A whole product through GLTFLoader, seen as the path tracer's orthographic camera sees it.
import { selectVariant } from 'lustra-three';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { encode, environments } from './threeScenes.js';

globalThis.product = async ({ glb, isPlain, variant, center, radius, eye, back, reach, side, environment, light }) => {
    const loader = isPlain ? new GLTFLoader() : new GLTFLoader().register(globalThis.host.sphereSets);
    const gltf = await loader.parseAsync(Uint8Array.fromBase64(glb).buffer, '');
    await selectVariant(gltf, variant ?? null);
    gltf.scene.position.fromArray(center).negate();
    const model = new THREE.Group().add(gltf.scene);
    model.scale.setScalar(1 / radius);

    // The path tracer has neither the file's own lamps nor any culling.
    model.traverse((object) => {
        object.visible = !object.isLight;
        Object.assign(object.material ?? {}, { side: THREE.DoubleSide });
    });
    const scene = Object.assign(new THREE.Scene().add(model), { environment: environments[environment] ?? null });
    scene.environmentRotation.y = Math.PI / 2;
    if (light) {
        const lamp = new THREE.DirectionalLight(0xffffff, Math.PI);
        lamp.position.fromArray(light);
        scene.add(lamp);
    }

    const camera = new THREE.OrthographicCamera(-reach, reach, reach, -reach, 0.1, 10);
    camera.position.fromArray(eye);
    camera.lookAt(new THREE.Vector3().fromArray(back).negate().add(camera.position));
    return encode(await globalThis.host.draw(scene, camera, side));
};
