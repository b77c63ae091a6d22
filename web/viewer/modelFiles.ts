// Finds the files that a dropped model names among those that came with it. The server opens no others.
import type { Dropped } from './uploads.js';

export interface Model {
    /** By the paths at which the model expects them, from its own folder. */
    named: Map<string, Dropped>;

    /** Whether it names any file, found or not. */
    namesFiles: boolean;
    materialCount: number;
}

interface Resource {
    uri?: unknown;
    extensions?: object;
}

// An option is a dash, a word and its values. What follows them is the path, which may have spaces.
const MAP_LINE =
    /^[ \t]*(?:map_\w+|bump|norm|disp|refl)(?:[ \t]+-\w+(?:[ \t]+(?:[-+.\d]+|on|off|[rgbmlz]))*)*[ \t]+(.+)/gim;

export const isModel = ({ path }: Dropped): boolean => /\.(gltf|glb|obj)$/i.test(path);

export async function modelOf(mesh: Dropped, files: Dropped[]): Promise<Model> {
    const model: Model = { named: new Map(), namesFiles: false, materialCount: 0 };
    const home = mesh.path.slice(0, -mesh.file.name.length);

    // Files that are dropped loose have lost their folders, so the name alone may do.
    const find = (reference: string): Dropped | undefined => {
        const path = normalised(reference);
        const name = path?.split('/').at(-1)?.toLowerCase();
        const found =
            files.find((one) => one.path === `${home}${path}`) ??
            files.find(({ file }) => file.name.toLowerCase() === name);
        model.namesFiles = true;
        if (path && found && found !== mesh) {
            model.named.set(path, found);
        }

        return path ? found : undefined;
    };
    model.materialCount = await (/\.obj$/i.test(mesh.path) ? followObj : followGltf)(mesh.file, find);
    return model;
}

// Undefined for an address. For a path that leaves the model's folder, the server looks for the bare name.
function normalised(reference: string): string | undefined {
    const parts: string[] = [];
    let leaves = /^[/\\]|:/.test(reference);
    for (const part of reference.split(/[/\\]/).filter((part) => part !== '.' && part !== '')) {
        if (part !== '..') {
            parts.push(part);
        } else if (parts.pop() === undefined) {
            leaves = true;
        }
    }

    return /^(?!file:)(\w+:)?\/\//.test(reference) ? undefined : leaves ? parts.at(-1) : parts.join('/');
}

async function followObj(file: File, find: (reference: string) => Dropped | undefined): Promise<number> {
    let materialCount = 0;
    for (const [, line] of (await file.text()).matchAll(/^[ \t]*mtllib[ \t]+(.+)/gm)) {
        // A line may name one file with spaces, or several files.
        const names = find(line.trim()) ? [line.trim()] : line.trim().split(/\s+/);
        for (const name of names) {
            const text = (await find(name)?.file.text()) ?? '';
            const folder = name.replace(/[^/\\]*$/, '');
            materialCount += text.match(/^[ \t]*newmtl\b/gm)?.length ?? 0;
            [...text.matchAll(MAP_LINE)].forEach(([, path]) => find(folder + path.trim()));
        }
    }

    return materialCount;
}

async function followGltf(file: File, find: (reference: string) => Dropped | undefined): Promise<number> {
    const gltf = await jsonOf(file);
    const listed = (key: string): (Resource | null)[] => (Array.isArray(gltf?.[key]) ? (gltf[key] as Resource[]) : []);
    for (const key of ['buffers', 'images']) {
        for (const { uri, extensions } of listed(key).map((resource) => resource ?? {})) {
            const isMissing = typeof uri === 'string' && !uri.startsWith('data:') && !find(unescaped(uri));
            if (isMissing && key === 'buffers' && !extensions && normalised(unescaped(uri))) {
                throw new Error(`${file.name} keeps its geometry in ${uri}. Drop the two together, or their folder.`);
            }
        }
    }

    return listed('materials').length;
}

// Null if it is damaged. The server says how.
async function jsonOf(file: File): Promise<Record<string, unknown> | null> {
    try {
        const header = new DataView(await file.slice(0, 20).arrayBuffer());
        const isBinary = (await file.slice(0, 4).text()) === 'glTF';
        const json = isBinary ? file.slice(20, 20 + header.getUint32(12, true)) : file;
        return JSON.parse(await json.text()) as Record<string, unknown> | null;
    } catch {
        return null;
    }
}

function unescaped(uri: string): string {
    try {
        return decodeURIComponent(uri);
    } catch {
        return uri;
    }
}
