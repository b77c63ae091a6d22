import { DataTextureLoader, FloatType, HalfFloatType, type TextureDataType } from 'three';

const LARGEST_HALF_BITS = 0x7bff;

interface Loader {
    type?: TextureDataType;
    parse(file: ArrayBuffer): { data?: object };
    load(this: Loader, ...given: unknown[]): unknown;
}

const overflows = new WeakMap<object, Map<number, number>>();

/** The true values of those half floats that one of three's loaders clipped, by their index. */
export const overflowOf = (data: object): ReadonlyMap<number, number> | undefined => overflows.get(data);

// HDRLoader and EXRLoader clip a sun at 65,504 by default, and the texture keeps no trace of its file. So their base
// class is watched while it has the file. What it loads stays as it was.
const base = DataTextureLoader.prototype as unknown as Loader;
// eslint-disable-next-line @typescript-eslint/unbound-method -- It is called on the watcher.
const { load } = base;
base.load = function (...given) {
    const watcher = Object.create(this) as Loader;
    watcher.parse = (file) => {
        const image = this.parse(file);
        if (this.type === HalfFloatType && image.data instanceof Uint16Array) {
            keepOverflow(this, file, image.data);
        }

        return image;
    };
    return load.apply(watcher, given);
};

function keepOverflow(loader: Loader, file: ArrayBuffer, halves: Uint16Array): void {
    let index = halves.indexOf(LARGEST_HALF_BITS);
    const floats = index < 0 ? undefined : parseAsFloats(loader, file);
    if (floats instanceof Float32Array && floats.length === halves.length) {
        const overflow = new Map<number, number>();
        for (; index >= 0; index = halves.indexOf(LARGEST_HALF_BITS, index + 1)) {
            overflow.set(index, floats[index]);
        }

        overflows.set(halves, overflow);
    }
}

function parseAsFloats(loader: Loader, file: ArrayBuffer): object | undefined {
    loader.type = FloatType;
    try {
        return loader.parse(file).data;
    } catch {
        // A huge map may not fit in memory as floats. Its sun is then estimated.
        return undefined;
    } finally {
        loader.type = HalfFloatType;
    }
}
