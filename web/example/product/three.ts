import { selectVariant, sphereSets, variantNames } from 'lustra-three';
import * as THREE from 'three';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { carriedUrl } from './files.js';
import { showProduct } from './page.js';
import type { Shadow, Stage, Surface } from './stage.js';
import { BACKDROP, KEY_LIGHT, studioLight } from './studio.js';

// The page has run meshopt's script, if the model needs it.
declare const MeshoptDecoder: Parameters<GLTFLoader['setMeshoptDecoder']>[0] | undefined;

async function openStage(canvas: HTMLCanvasElement, model: ArrayBuffer): Promise<Stage> {
    const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    renderer.toneMapping = THREE.NeutralToneMapping;
    const gltf = await createLoader(renderer).register(sphereSets).parseAsync(model, '');

    // The studio's light takes the place of the model's own.
    gltf.scene.getObjectsByProperty('isLight', true).forEach((light) => light.layers.disableAll());
    const key = new THREE.DirectionalLight(0xffffff, KEY_LIGHT.intensity);
    const scene = new THREE.Scene().add(gltf.scene, key);
    scene.background = new THREE.Color(BACKDROP);
    scene.environment = studioMap();
    const camera = new THREE.PerspectiveCamera();
    return {
        variants: variantNames(gltf),
        surfaces: () => surfacesOf(gltf.scene),
        addShadow: (shadow) => scene.add(shadowMesh(shadow)),
        select: async (variant) => void (await selectVariant(gltf, variant)),
        draw({ width, height, eye, target, turn, fieldOfView, near, far }) {
            if (width !== canvas.width || height !== canvas.height) {
                renderer.setSize(width, height, false);
            }

            Object.assign(camera, { fov: THREE.MathUtils.radToDeg(fieldOfView), aspect: width / height, near, far });
            camera.updateProjectionMatrix();
            camera.position.set(...eye);
            camera.lookAt(...target);
            scene.environmentRotation.y = turn;
            key.position.set(...KEY_LIGHT.toward).applyEuler(scene.environmentRotation);
            renderer.render(scene, camera);
        },
    };
}

function createLoader(renderer: THREE.WebGLRenderer): GLTFLoader {
    const decoders = new THREE.LoadingManager().setURLModifier((url) => carriedUrl(url.split('/').pop()!) ?? url);
    return new GLTFLoader()
        .setDRACOLoader(new DRACOLoader(decoders))
        .setKTX2Loader(new KTX2Loader(decoders).detectSupport(renderer))
        .setMeshoptDecoder(typeof MeshoptDecoder === 'undefined' ? null : MeshoptDecoder);
}

// Any map from HDRLoader or EXRLoader would do as well.
function studioMap(): THREE.Texture {
    const { data, width, height } = studioLight();
    const halves = Uint16Array.from(data, (value) => THREE.DataUtils.toHalfFloat(value));
    const map = new THREE.DataTexture(halves, width, height, THREE.RGBAFormat, THREE.HalfFloatType);
    map.mapping = THREE.EquirectangularReflectionMapping;
    map.minFilter = map.magFilter = THREE.LinearFilter;
    map.flipY = map.needsUpdate = true;
    return map;
}

function surfacesOf(product: THREE.Object3D): Surface[] {
    const surfaces: Surface[] = [];
    const point = new THREE.Vector3();
    product.updateMatrixWorld(true);
    product.traverseVisible((object) => {
        if (!(object instanceof THREE.Mesh)) {
            return;
        }

        const { geometry, matrixWorld } = object as THREE.Mesh;
        const places =
            object instanceof THREE.InstancedMesh
                ? Array.from({ length: object.count }, (_, i) => object.getMatrixAt(i, new THREE.Matrix4()))
                : [new THREE.Matrix4()];
        for (const place of places) {
            place.premultiply(matrixWorld);
            const points = new Float32Array(3 * geometry.getAttribute('position').count);
            for (let at = 0; at < points.length; at += 3) {
                object.getVertexPosition(at / 3, point).applyMatrix4(place).toArray(points, at);
            }

            surfaces.push({ points, indices: geometry.index?.array });
        }
    });
    return surfaces;
}

function shadowMesh({ center, width, side, pixels }: Shadow): THREE.Mesh {
    const map = new THREE.DataTexture(pixels, side, side);
    map.minFilter = map.magFilter = THREE.LinearFilter;
    map.flipY = map.needsUpdate = true;
    const shape = new THREE.PlaneGeometry(width, width).rotateX(-Math.PI / 2).translate(...center);
    const material = new THREE.MeshBasicMaterial({ map, transparent: true, depthWrite: false });
    return Object.assign(new THREE.Mesh(shape, material), { renderOrder: -1 });
}

void showProduct(openStage);
