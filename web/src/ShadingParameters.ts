import type { Texture } from 'three';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import type { FinishProperties } from './FinishProperties.js';

/** A standard material's parameters, less those that a sphere set replaces, and with ours. */
export type ShadingParameters<Standard> = Omit<Standard, 'metalness' | 'metalnessMap'> &
    Partial<FinishProperties> & {
        environmentDetail?: EnvironmentDetail;
        antialias?: boolean;
        anisotropyRotation?: number;
        anisotropyMap?: Texture | null;
    };
