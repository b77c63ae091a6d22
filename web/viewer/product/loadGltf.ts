import type { WebGLRenderer } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader, type GLTF } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { sphereSets } from '../../src/index.js';
import type { Note } from '../api.js';

interface Pictures {
    textures: { source?: number; extensions?: Record<string, { source?: number }> }[];
    images?: { name?: string }[];
}

const DECODERS = 'decoders/';

/**
 * The transcoder evaluates text as code, which the page forbids, and a worker made from a blob inherits that ban. So a
 * served worker, which has a policy of its own, imports the blob.
 */
class ServedKtx2Loader extends KTX2Loader {
    override async init(): Promise<void> {
        await super.init();
        if (this.workerSourceURL.startsWith('blob:')) {
            this.workerSourceURL = `${DECODERS}worker.js#${this.workerSourceURL}`;
        }
    }
}

/** Reads a .glb with its sphere sets, and with any compressed geometry and textures. The notes name damaged ones. */
export async function loadGltf(file: ArrayBuffer, renderer: WebGLRenderer): Promise<{ gltf: GLTF; notes: Note[] }> {
    const draco = new DRACOLoader().setDecoderPath(DECODERS);
    const ktx2 = new ServedKtx2Loader().setTranscoderPath(DECODERS).detectSupport(renderer);
    const loader = new GLTFLoader().setDRACOLoader(draco).setKTX2Loader(ktx2).setMeshoptDecoder(MeshoptDecoder);
    try {
        const gltf = await loader.register(sphereSets).parseAsync(file, '');

        // Those that only a variant uses are read now too, while the decoders are at hand.
        const textures = (await gltf.parser.getDependencies('texture')) as unknown[];
        const failed = [...textures.keys()].filter((index) => !textures[index]);
        return { gltf, notes: failed.map((index) => noteOfDamaged(gltf.parser.json as Pictures, index)) };
    } finally {
        [draco, ktx2].forEach((decoder) => decoder.dispose());
    }
}

function noteOfDamaged({ textures, images = [] }: Pictures, index: number): Note {
    const { source, extensions = {} } = textures[index];
    const image = Object.values(extensions).find((one) => one.source !== undefined)?.source ?? source ?? -1;
    const name = images[image]?.name ? `'${images[image].name}'` : image;
    return { text: `The browser cannot read the image ${name}, so the picture is without it.`, isDecision: false };
}
