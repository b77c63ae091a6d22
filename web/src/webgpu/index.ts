export type { EnvironmentDetail } from '../core/EnvironmentTable.js';
export { SkySun } from '../SkySun.js';
export { SphereSet } from '../SphereSet.js';
export { SphereSetLoader } from '../SphereSetLoader.js';
export { SphereSetNodeMaterial, type SphereSetNodeMaterialParameters } from './SphereSetNodeMaterial.js';
export { exportSphereSets } from '../gltf/exportSphereSets.js';
export { standardFit } from '../gltf/standardFit.js';
export { selectVariant, variantNames } from '../gltf/variants.js';
export { sphereSets } from './sphereSets.js';
