import { ImportMeshAsync } from '@babylonjs/core';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { selectVariant, variantNames } from 'lustra-babylon/gltf';

const [root] = (await ImportMeshAsync('{{URL}}', scene)).meshes;
selectVariant(root, variantNames(root)[0] ?? null);
