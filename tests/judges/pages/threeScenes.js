// Scenes for either of three's renderers. A page sets globalThis.host to what differs between them: "draw", which
// gives a frame's floats from the bottom row up; "Material" and "BlendMaterial"; and "loadOther", for any other source.
import { SphereSet, SphereSetLoader } from 'lustra-three';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';

export const SIDE = 128;
export const probeCamera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0.01, 6).translateZ(3);
export const environments = {};
export const urlOf = (base64) => globalThis.URL.createObjectURL(new globalThis.Blob([Uint8Array.fromBase64(base64)]));

const probeBall = new THREE.SphereGeometry(1, 256, 128);
export const encode = (floats) => new Uint8Array(floats.buffer).toBase64();

globalThis.loadEnvironment = async (name, file) => {
    environments[name] = Object.assign(await new HDRLoader().loadAsync(urlOf(file)), {
        mapping: THREE.EquirectangularReflectionMapping,
    });
};

const loadGlb = async (file) =>
    (await new GLTFLoader().parseAsync(Uint8Array.fromBase64(file).buffer, '')).scene.children[0];

// The settings of a finish, under three's names.
export function finishOf(finish) {
    if (!finish) {
        return {};
    }

    const { color, roughen, coat, coatRoughness, coatIor, coatDarkening, sparkle, flakeSize } = finish;
    const settings = {
        ...(color && { recolor: true, color: new THREE.Color(...color) }),
        roughness: Math.sqrt(roughen),
        clearcoat: coat,
        clearcoatRoughness: coatRoughness,
        sparkle,
    };
    const used = Object.fromEntries(Object.entries(settings).filter(([, value]) => value));
    return { ...used, clearcoatIor: coatIor, clearcoatDarkening: coatDarkening, flakeSize };
}

// From a GLB file, from a set, or by running the code of an export's README on that export's files.
async function loadMaterial(source) {
    const { glb, set, code, files = {}, environmentDetail, anisotropyRotation, direction, isPlain } = source;
    const { Material, BlendMaterial, loadOther } = globalThis.host;
    THREE.DefaultLoadingManager.setURLModifier((name) => {
        const file = files[name.replace('./', '')];
        return file ? urlOf(file) : name;
    });
    if (glb) {
        const { material } = await loadGlb(glb);
        return isPlain ? new THREE.MeshStandardMaterial().copy(material) : material;
    }

    if (code) {
        const materials = { SphereSetMaterial: Material, SphereSetBlendMaterial: BlendMaterial };
        const given = { THREE, SphereSetLoader, ...materials, mesh: {} };
        const run = new loadMaterial.constructor(...Object.keys(given), code.replace(/^import .*/gm, ''));
        await run(...Object.values(given));
        return given.mesh.material;
    }

    if (!set) {
        return loadOther(source);
    }

    const sphereSet = await new SphereSetLoader().loadAsync(urlOf(set));
    const anisotropyMap =
        direction && new THREE.DataTexture(Float32Array.from(direction), 1, 1, THREE.RGBAFormat, THREE.FloatType);
    if (anisotropyMap) {
        anisotropyMap.needsUpdate = true;
    }

    const finish = finishOf(source.finish);
    return new Material({ sphereSet, environmentDetail, anisotropyRotation, anisotropyMap, ...finish });
}

// Ways for a material to get onto a mesh, none of which may change how it looks.
const ways = {
    clone: (material) => material.clone(),
    copyFromStandard: (material) => material.copy(new THREE.MeshStandardMaterial({ roughness: 0.2 })),
    async json(material) {
        const json = JSON.parse(JSON.stringify(new THREE.Mesh(new THREE.BoxGeometry(), material)));
        return (await new THREE.ObjectLoader().parseAsync(json)).material;
    },
    jsonAlone: (material) => new THREE.MaterialLoader().parse(JSON.parse(JSON.stringify(material))),
};

// The first frame of a new material on the probe, in linear light; or with "lights", a frame under each. The probe
// takes one sample a pixel, so there is no anti-aliasing unless the job asks for it.
// The shape 'ball' is Lustra's own sphere with its coordinates and tangents, and 'own' is the mesh of the job's GLB.
globalThis.probe = async ({ environment, light, lights, shape, dropped = [], segments, side = SIDE, ...source }) => {
    const scene = new THREE.Scene();
    const geometry = shape
        ? (await loadGlb(shape === 'own' ? source.glb : globalThis.ballGlb)).geometry
        : segments
          ? new THREE.SphereGeometry(1, segments, 128)
          : probeBall;
    dropped.forEach((name) => geometry.deleteAttribute(name));
    if (shape && !source.glb && !source.mtlx && geometry.hasAttribute('uv')) {
        geometry.attributes.uv.applyMatrix3(new THREE.Matrix3(1, 0, 0, 0, -1, 1, 0, 0, 1));
    }

    const material = Object.assign(await loadMaterial(source), { antialias: source.antialias ?? false });
    scene.add(new THREE.Mesh(geometry, source.mtlx ? material : await ways[source.way ?? 'clone'](material)));
    scene.environment = environments[environment] ?? null;
    scene.environmentRotation.y = Math.PI / 2;
    const lamp = light?.[3] ? new THREE.PointLight(0xffffff, Math.PI) : new THREE.DirectionalLight(0xffffff, Math.PI);
    const frames = [];
    for (const place of lights ?? [light]) {
        if (place) {
            lamp.position.fromArray(place);
            scene.add(lamp);
        }

        frames.push(encode(await globalThis.host.draw(scene, probeCamera, side)));
    }

    return lights ? frames : frames[0];
};

export const features = {
    plain: () => {},
    spot: ({ scene }) => scene.add(new THREE.SpotLight(0xff8040, 12, 0, 0.3, 0.5).translateY(1.5)),
    point: ({ scene }) => scene.add(new THREE.PointLight(0x4080ff, 6).translateX(2).translateZ(1)),
    ambient: ({ scene }) =>
        scene.add(new THREE.AmbientLight(0x204020, 9), new THREE.HemisphereLight(0x0000ff, 0xff0000)),
    shadow: ({ sun }) => (sun.castShadow = true),
    fog: ({ scene }) => (scene.fog = new THREE.Fog(0x8090ff, 3, 9)),
    toneMapping: ({ settings }) => (settings.toneMapping = THREE.ReinhardToneMapping),
    tint: ({ material }) => material.color.set(0x40ff80),
    normalMap: ({ material }) => {
        material.normalMap = new THREE.DataTexture(
            new Uint8Array([200, 128, 230, 255, 56, 128, 230, 255, 128, 200, 230, 255, 128, 56, 230, 255]),
            2,
            2,
        );
        material.normalMap.needsUpdate = true;
    },
    instancing: ({ scene, material, ball }) => {
        const copies = new THREE.InstancedMesh(ball.geometry, material, 2);
        [-1.4, 1.4].forEach((x, index) =>
            copies.setMatrixAt(
                index,
                new THREE.Matrix4()
                    .makeRotationY(x)
                    .scale(new THREE.Vector3(0.3, 0.8, 0.5))
                    .setPosition(x, 0.8, 0),
            ),
        );
        scene.add(copies);
    },
    skinning: ({ scene, material, ball }) => {
        const [geometry, bone] = [ball.geometry.clone(), new THREE.Bone()];
        const count = geometry.attributes.position.count;
        geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(4 * count, 4));
        geometry.setAttribute(
            'skinWeight',
            new THREE.Float32BufferAttribute(Array(count).fill([1, 0, 0, 0]).flat(), 4),
        );
        const skinned = new THREE.SkinnedMesh(geometry, material).add(bone);
        skinned.bind(new THREE.Skeleton([bone]));
        bone.rotateY(1.2).position.set(1, 0.8, 0);
        scene.add(skinned);
    },
    lightProbe: ({ scene }) => {
        const probe = new THREE.LightProbe();
        [0.9, 0.3, -0.2, 0.4].forEach((value, band) => probe.sh.coefficients[band].set(value, 0.5 * value, 0));
        scene.add(probe);
    },
    ownHooks: ({ material }) => {
        const earlier = material.onBeforeCompile;
        material.onBeforeRender = () => {};
        material.customProgramCacheKey = () => 'stripes';
        material.onBeforeCompile = (shader) => {
            earlier.call(material, shader);
            const stripes = 'diffuseColor.rgb *= step(0.0, sin(9.0 * vViewPosition.x));';
            shader.fragmentShader = shader.fragmentShader.replace('#include <color_fragment>', stripes);
        };
    },
    cascades: (given) => globalThis.host.addCascades(given),
    lateSetAndClone: async ({ scene, material, ball, camera }) => {
        const { sphereSet } = material;
        material.sphereSet = undefined;
        await globalThis.host.draw(scene, camera, SIDE, {});
        material.sphereSet = sphereSet;
        ball.material = material.clone();
        ball.position.x = 0.5;
    },
};

// A ball on a floor, on the screen, with one of three's features. Without a set it is three's own grey Lambert.
globalThis.feature = async ({ set, name }) => {
    const sphereSet = set && new SphereSet(Uint8Array.fromBase64(set));
    const material = set
        ? new globalThis.host.Material({ sphereSet, antialias: false })
        : new THREE.MeshLambertMaterial();
    const [scene, sun, camera] = [
        new THREE.Scene(),
        new THREE.DirectionalLight(0xffffff, 1.5),
        new THREE.PerspectiveCamera(40),
    ];
    const ball = Object.assign(new THREE.Mesh(new THREE.SphereGeometry(1, 64, 32), material), { castShadow: true });
    const floor = Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(6, 6).rotateX(-Math.PI / 2), material), {
        receiveShadow: true,
    });
    scene.add(ball, floor.translateY(-1), sun);
    sun.position.set(-3, 3, 1);
    camera.position.set(0, 2, 5);
    camera.lookAt(0, 0, 0);
    const settings = { toneMapping: THREE.NoToneMapping };
    await features[name]({ scene, sun, material, ball, camera, settings });
    return encode(await globalThis.host.draw(scene, camera, SIDE, settings));
};

globalThis.complaint = (file) =>
    new SphereSetLoader().loadAsync(urlOf(file)).then(
        () => '',
        (error) => error.message,
    );
