import { LoaderPlugin } from './gltf/LoaderPlugin.js';
import type { Parser, ParserPlugin } from './gltf/Parser.js';
import { SphereSetBlendMaterial } from './SphereSetBlendMaterial.js';
import { SphereSetMaterial } from './SphereSetMaterial.js';

/**
 * Makes a `GLTFLoader` show the sphere sets in a file from `lustra export`.
 * @example new GLTFLoader().register(sphereSets)
 */
export function sphereSets(parser: Parser): ParserPlugin {
    return new LoaderPlugin(parser, (sets, mask) =>
        mask || sets.length > 1
            ? new SphereSetBlendMaterial({ sphereSets: sets, mask })
            : new SphereSetMaterial({ sphereSet: sets[0] }),
    );
}
