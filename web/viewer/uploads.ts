import { askJson, type Item } from './api.js';
import { formatBytes } from './dom.js';

/** A file, and its path from where it was dropped. */
export interface Dropped {
    path: string;
    file: File;
}

/** A folder, or the loose files of a drop. */
export interface Group {
    uploads: (() => Promise<Item>)[];

    /** Once the uploads have run, the files that none of them sent. */
    unread: () => string[];
}

// A drop that passes these limits cannot be one material.
const MAX_FILES = 2000;
const MAX_DEPTH = 5;

const isImage = ({ path }: Dropped): boolean => /\.(png|jpe?g|tiff?|webp|tga|bmp|exr|hdr|p[fgp]m)$/i.test(path);
const isSky = ({ path }: Dropped): boolean => /\.(exr|hdr|pfm)$/i.test(path);
const isGltf = ({ path }: { path: string }): boolean => /\.gltf$/i.test(path);
const isJson = ({ path }: Dropped): boolean => /\.json$/i.test(path);
const describesMaps = ({ path }: Dropped): boolean => /\.(json|gltf|u3m)$/i.test(path);
const within = (folder: string, path: string): string => (folder ? path.slice(folder.length + 1) : path);
const isHidden = ({ path }: Dropped): boolean => /(^|\/)(\.|__MACOSX\/)/.test(path);

/** Everything in a drop, folders included. It must be called during the event. */
export async function filesOf({ items }: DataTransfer): Promise<Dropped[]> {
    const tops = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
    const found: Dropped[] = [];
    for (const { entry, file } of tops) {
        if (entry?.isDirectory) {
            await collect(entry, found, 0);
        } else if (file) {
            found.push({ path: file.name, file });
        }
    }

    return found;
}

async function collect(entry: FileSystemEntry, found: Dropped[], depth: number): Promise<void> {
    if (found.length >= MAX_FILES || depth > MAX_DEPTH) {
        throw new Error('That folder holds too much to drop. Drop the folder of one material.');
    } else if (entry.isFile) {
        const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        found.push({ path: entry.fullPath.slice(1), file });
        return;
    }

    // A reader hands out its entries in batches, and then none.
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const next = (): Promise<FileSystemEntry[]> =>
        new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let batch = await next(); batch.length > 0; batch = await next()) {
        for (const child of batch.filter(({ name }) => !name.startsWith('.'))) {
            await collect(child, found, depth + 1);
        }
    }
}

/** Sorts files into the things that they make up: each folder by itself, and the loose files together. */
export function groupsOf(dropped: Dropped[], limit: number): Group[] {
    const groups = new Map<string, Dropped[]>();
    for (const one of dropped.filter((one) => !isHidden(one) || !one.path.includes('/'))) {
        const folder = one.path.includes('/') ? one.path.split('/')[0] : '';
        groups.set(folder, [...(groups.get(folder) ?? []), one]);
    }

    return groups.size > 0
        ? [...groups].map(([folder, files]) => groupOf(folder, files, limit))
        : [{ uploads: [() => Promise.reject(new Error('There are no files in that.'))], unread: () => [] }];
}

function groupOf(folder: string, files: Dropped[], limit: number): Group {
    const [images, meshes] = [files.filter(isImage), files.filter(isGltf)];

    // A loose image alone is an environment, and so are several HDR images.
    const areMaps = folder
        ? images.length > 0
        : images.some((image) => !isSky(image)) && files.filter((one) => isImage(one) || isJson(one)).length > 1;
    const parts = areMaps ? files.filter((one) => isImage(one) || describesMaps(one)) : [];
    const others = files.filter(
        (one) => !parts.includes(one) && !isGltf(one) && !(meshes.length > 0 && /\.bin$/i.test(one.path)),
    );

    // Beside maps or a mesh, a folder's other files are licences and the like.
    const alone = folder && (areMaps || meshes.length > 0) ? [] : others;
    const read = new Set([...meshes, ...parts, ...alone]);

    // A glTF's textures need not be maps that Lustra knows by name.
    const sendMaps = (): Promise<Item> =>
        sendFolder(folder, parts, limit).then(
            (item) => ({ ...item, leftOut: item.leftOut.filter((path) => !isGltf({ path })) }),
            (cause: Error) => {
                throw meshes.length > 0 ? new Error(`The images were left out. ${cause.message}`, { cause }) : cause;
            },
        );
    return {
        uploads: [
            ...meshes.map((mesh) => async () => sendFile(await withBuffers(mesh, files, read, limit), limit)),
            ...(areMaps ? [sendMaps] : []),
            ...alone.map((one) => () => sendFile(one.file, limit)),
        ],
        unread: () => files.filter((one) => !read.has(one)).map(({ path }) => within(folder, path)),
    };
}

/** The glTF with the files that hold its geometry inside it, as the server opens no file that a drop names. */
async function withBuffers(mesh: Dropped, files: Dropped[], read: Set<Dropped>, limit: number): Promise<File> {
    const { path, file } = mesh;
    await checkSize(file.name, [file], limit);
    let gltf: { buffers?: { uri?: string; extensions?: object }[] } | null;
    try {
        gltf = JSON.parse(await file.text()) as typeof gltf;
    } catch {
        // The server says what is wrong with it.
        return file;
    }

    const resolve = (uri: string, from: string): string =>
        decodeURI(new URL(uri, `file:///${from.split('/').map(encodeURIComponent).join('/')}`).pathname);
    for (const buffer of Array.isArray(gltf?.buffers) ? gltf.buffers : []) {
        const { uri } = buffer;
        if (typeof uri === 'string' && !uri.startsWith('data:')) {
            const wanted = resolve(uri, path);
            const found =
                files.find((one) => resolve('', one.path) === wanted) ??
                files.find((one) => wanted.endsWith(`/${one.file.name}`));
            if (found) {
                await checkSize(found.file.name, [found.file], (3 * limit) / 4);
                buffer.uri = await toDataUri(found.file);
                read.add(found);
            } else if (!buffer.extensions) {
                throw new Error(`${file.name} keeps its geometry in ${uri}. Drop the two together, or their folder.`);
            }
        }
    }

    return new File([JSON.stringify(gltf)], file.name);
}

function toDataUri(file: File): Promise<string> {
    const reader = new FileReader();
    reader.readAsDataURL(file);
    return new Promise((resolve, reject) => {
        reader.onload = () => resolve(reader.result as string);
        reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    });
}

async function sendFile(file: File, limit: number): Promise<Item> {
    await checkSize(file.name, [file], limit);
    return askJson<Item>(`files?name=${encodeURIComponent(file.name)}`, file);
}

async function sendFolder(folder: string, parts: Dropped[], limit: number): Promise<Item> {
    const [name, form] = [folder || 'dropped maps', new FormData()];
    await checkSize(
        name,
        parts.map(({ file }) => file),
        limit,
    );
    parts.forEach(({ path, file }) => form.append(encodeURIComponent(within(folder, path)), file, 'file'));
    return askJson<Item>(`folders?name=${encodeURIComponent(name)}`, form);
}

async function checkSize(name: string, files: File[], limit: number): Promise<void> {
    if (files.reduce((sum, { size }) => sum + size, 0) > limit) {
        throw new Error(
            `${name} is larger than the ${formatBytes(limit)} that can be dropped. Name it on the command line.`,
        );
    }

    // Otherwise the upload of a deleted file would fail with the same error as a stopped server.
    await Promise.all(files.map((file) => file.slice(0, 1).arrayBuffer())).catch((cause: unknown) => {
        throw new Error(`${name} cannot be read. Drop it again.`, { cause });
    });
}
