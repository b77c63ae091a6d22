import { SphereSetLoader, SphereSetMaterial } from 'lustra-three';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.toneMapping = THREE.NeutralToneMapping;
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

const scene = new THREE.Scene();
scene.background = new THREE.Color(0x202227);
scene.environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment()).texture;
scene.environmentIntensity = 0.6;

const sun = new THREE.DirectionalLight(0xffffff, 2);
sun.position.set(2, 4, 3);
sun.castShadow = true;
sun.shadow.mapSize.setScalar(2048);
sun.shadow.normalBias = 0.03;
scene.add(sun);

const camera = new THREE.PerspectiveCamera(35);
camera.position.set(0, 1, 7.5);

const draw = (): void => renderer.render(scene, camera);
new OrbitControls(camera, renderer.domElement).addEventListener('change', draw);

function resize(): void {
    renderer.setPixelRatio(devicePixelRatio);
    renderer.setSize(innerWidth, innerHeight);
    camera.aspect = innerWidth / innerHeight;
    camera.zoom = Math.min(camera.aspect, 1);
    camera.updateProjectionMatrix();
    draw();
}

// A page opened from the disk may not fetch files, so it carries a copy of the set.
const url = location.protocol === 'file:' ? document.body.dataset.copy! : 'set.ktx2';
new SphereSetLoader().load(url, (sphereSet) => {
    const knot = new THREE.Mesh(new THREE.TorusKnotGeometry(1, 0.38, 256, 48), new SphereSetMaterial({ sphereSet }));
    knot.castShadow = knot.receiveShadow = true;
    scene.add(knot);
    addEventListener('resize', resize);
    resize();
});
