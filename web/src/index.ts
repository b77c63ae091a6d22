export { SkySun } from './SkySun.js';
export { SphereSet } from './SphereSet.js';
export { SphereSetBlendMaterial, type SphereSetBlendMaterialParameters } from './SphereSetBlendMaterial.js';
export { SphereSetLoader } from './SphereSetLoader.js';
export { SphereSetMaterial, type SphereSetMaterialParameters } from './SphereSetMaterial.js';
export type { EnvironmentDetail } from './core/EnvironmentTable.js';
export { selectVariant, variantNames } from './gltf/variants.js';
export { sphereSets } from './sphereSets.js';
