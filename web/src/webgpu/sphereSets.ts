import { LoaderPlugin } from '../gltf/LoaderPlugin.js';
import type { Parser, ParserPlugin } from '../gltf/Parser.js';
import { SphereSetNodeMaterial } from './SphereSetNodeMaterial.js';

/**
 * Makes a `GLTFLoader` show the sphere sets in a file from `lustra export`, with `WebGPURenderer`.
 * @example new GLTFLoader().register(sphereSets)
 */
export function sphereSets(parser: Parser): ParserPlugin {
    return new LoaderPlugin(parser, (sets, mask) => new SphereSetNodeMaterial({ sphereSets: sets, mask }));
}
