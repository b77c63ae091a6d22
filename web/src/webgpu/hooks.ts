import { LightingModel, LightsNode, MeshStandardNodeMaterial } from 'three/webgpu';

// The methods that the node material overrides or calls. Three could drop one of the first kind with no error, and the
// light would be wrong.
const HOOKS: [owner: string, prototype: object, methods: string[]][] = [
    ['MeshStandardNodeMaterial', MeshStandardNodeMaterial.prototype, ['setupEnvironment', 'setupLightingModel']],
    ['MeshStandardNodeMaterial', MeshStandardNodeMaterial.prototype, ['setupObserver', 'customProgramCacheKey']],
    ['LightingModel', LightingModel.prototype, ['start', 'direct', 'directRectArea']],
    ['LightsNode', LightsNode.prototype, ['getLightNodes', 'setupLights']],
];

/** Throws if this release of three lacks a method that the node material needs. */
export function checkHooks(): void {
    const missing = HOOKS.flatMap(([owner, prototype, methods]) =>
        methods.filter((name) => !(name in prototype)).map((name) => `${owner}.${name}`),
    );
    if (missing.length > 0) {
        throw lacking(missing.join(', and '));
    }
}

export function lacking(what: string): Error {
    return new Error(`This release of three lacks ${what}. Install a later lustra-three, or an earlier three.`);
}
