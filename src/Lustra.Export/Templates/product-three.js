import { selectVariant, sphereSets, variantNames } from 'lustra-three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

const gltf = await new GLTFLoader().register(sphereSets).loadAsync('{{URL}}');
scene.add(gltf.scene);
await selectVariant(gltf, variantNames(gltf)[0] ?? null);
