import { DracoDecoder } from '@babylonjs/core/Meshes/Compression/dracoDecoder.js';
import { MeshoptCompression } from '@babylonjs/core/Meshes/Compression/meshoptCompression.js';
import { KhronosTextureContainer2 } from '@babylonjs/core/Misc/khronosTextureContainer2.js';
import { EXT_meshopt_compression } from '@babylonjs/loaders/glTF/2.0/Extensions/EXT_meshopt_compression.js';
import { registerGLTFExtension } from '@babylonjs/loaders/glTF/2.0/glTFLoaderExtensionRegistry.js';
import { carriedUrl, runScript } from './files.js';

interface BasisFile {
    getLevels(): number;
    getHasAlpha(): boolean;
    getDFDTransferFunc(): number;
    getImageLevelInfo(level: number, layer: number, face: number): { origWidth: number; origHeight: number };
    startTranscoding(): boolean;
    transcodeImage(into: Uint8Array, ...options: number[]): boolean;
    close(): void;
    delete(): void;
}

declare function BASIS(options: { wasmBinary: ArrayBuffer }): Promise<{
    initializeBasis(): void;
    KTX2File: new (file: Uint8Array) => BasisFile;
}>;

/** Gives Babylon the page's decoders, in place of those on its web site. */
export async function useCarriedDecoders(): Promise<void> {
    const [wasmUrl, wasmBinaryUrl] = ['draco_wasm_wrapper.js', 'draco_decoder.wasm'].map(carriedUrl);
    DracoDecoder.DefaultConfiguration = { wasmUrl, wasmBinaryUrl, numWorkers: 0 };

    // The page has run meshopt's script, if the model needs it. The extension has a later name, which Babylon lacks.
    MeshoptCompression.Configuration.decoder.url = 'data:text/javascript,';
    const name = 'KHR_meshopt_compression';
    registerGLTFExtension(name, true, (loader) =>
        Object.assign(new EXT_meshopt_compression(loader), { name, enabled: true }),
    );

    const [script, binary] = ['basis_transcoder.js', 'basis_transcoder.wasm'].map(carriedUrl);
    if (script && binary) {
        await runScript(script);
        const basis = await BASIS({ wasmBinary: await (await fetch(binary)).arrayBuffer() });
        basis.initializeBasis();
        class KTX2Decoder {
            decode = (file: Uint8Array): Promise<object> => Promise.resolve(toRgba(new basis.KTX2File(file)));
        }

        KhronosTextureContainer2.DefaultNumWorkers = 0;
        Object.assign(globalThis, { KTX2DECODER: { KTX2Decoder, MSCTranscoder: {}, WASMMemoryManager: {} } });
    }
}

// What Babylon's own decoder gives for a GPU that has no compressed formats.
function toRgba(file: BasisFile): object {
    const [basisRgba, glRgba, srgbTransfer] = [13, 0x8058, 2];
    try {
        const isSound = file.startTranscoding();
        const mipmaps = Array.from({ length: isSound ? file.getLevels() : 0 }, (_, level) => {
            const { origWidth: width, origHeight: height } = file.getImageLevelInfo(level, 0, 0);
            const data = new Uint8Array(4 * width * height);
            return file.transcodeImage(data, level, 0, 0, basisRgba, 0, -1, -1) && { data, width, height };
        });
        if (!isSound || !mipmaps.every(Boolean)) {
            throw new Error('A KTX2 texture is damaged.');
        }

        const isInGammaSpace = file.getDFDTransferFunc() === srgbTransfer;
        return { mipmaps, transcodedFormat: glRgba, hasAlpha: file.getHasAlpha(), isInGammaSpace };
    } finally {
        file.close();
        file.delete();
    }
}
