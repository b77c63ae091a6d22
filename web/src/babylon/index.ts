export type { EnvironmentDetail } from '../core/EnvironmentTable.js';
export { SkySun } from './SkySun.js';
export { SphereSet } from './SphereSet.js';
export { SphereSetPlugin, type SphereSetPluginOptions } from './SphereSetPlugin.js';
