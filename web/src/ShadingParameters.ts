import type { Texture } from 'three';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';

/** A standard material's parameters, less those that a sphere set replaces, and with ours. */
export type ShadingParameters<Standard> = Omit<
    Standard,
    'roughness' | 'roughnessMap' | 'metalness' | 'metalnessMap'
> & {
    environmentDetail?: EnvironmentDetail;
    antialias?: boolean;
    anisotropyRotation?: number;
    anisotropyMap?: Texture | null;
};
