export { LUSTRAMaterialsSphereSet } from './LUSTRAMaterialsSphereSet.js';
export { SphereSetFile } from './SphereSetFile.js';
export { SphereSets } from './SphereSets.js';
