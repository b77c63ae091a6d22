import { askJson, type Item } from './api.js';
import { formatBytes } from './dom.js';
import { isModel, modelOf, type Model } from './modelFiles.js';

/** A file, and its path from where it was dropped. */
export interface Dropped {
    path: string;
    file: File;
}

/** A folder, or the loose files of a drop. */
export interface Group {
    /** To be run in order. One gives nothing if it turns out to have nothing to open. */
    uploads: (() => Promise<Item | undefined>)[];

    /** Once the uploads have run, the files that none of them sent. */
    unread: () => string[];
}

// A drop that passes these limits cannot be one material or product.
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
        throw new Error('That folder holds too much to drop. Drop the folder of one material or product.');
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
    const [images, hasGltf] = [files.filter(isImage), files.some(isGltf)];

    // A loose image alone is an environment, and so are several HDR images.
    const areMaps = folder
        ? images.length > 0
        : images.some((image) => !isSky(image)) && files.filter((one) => isImage(one) || isJson(one)).length > 1;
    const parts = areMaps ? files.filter((one) => isImage(one) || describesMaps(one)) : [];

    // Beside maps or a glTF, a folder's other files are licences, previews and the like.
    const isOneThing = folder !== '' && (areMaps || hasGltf);
    const meshes = files.filter((one) => (folder && hasGltf ? isGltf(one) : isModel(one)));
    const models: Model[] = [];
    const read = new Set<Dropped>();
    const isNamed = (one: Dropped): boolean => models.some(({ named }) => [...named.values()].includes(one));

    const openModel = async (mesh: Dropped): Promise<Item> => {
        read.add(mesh);
        await checkSize(mesh.file.name, [mesh.file], limit);
        const model = await modelOf(mesh, files);
        models.push(model);
        model.named.forEach((one) => read.add(one));
        return sendModel(mesh.file, model, limit);
    };

    // A product's textures are no material, unless it has just the one, as a texture site's sample does.
    const openMaps = async (): Promise<Item | undefined> => {
        const areTextures = images.some(isNamed);
        if (areTextures && models.some(({ materialCount }) => materialCount > 1)) {
            return undefined;
        }

        try {
            const item = await sendMaps(folder, parts, limit);
            parts.forEach((one) => read.add(one));
            const used = files.filter((one) => meshes.includes(one) || isNamed(one));
            const paths = used.map(({ path }) => within(folder, path));
            return { ...item, leftOut: item.leftOut.filter((path) => !paths.includes(path)) };
        } catch (cause) {
            if (areTextures) {
                return undefined;
            }

            parts.forEach((one) => read.add(one));
            const { message } = cause as Error;
            throw meshes.length > 0 ? new Error(`The images were left out. ${message}`, { cause }) : cause;
        }
    };
    const openAlone = async (one: Dropped): Promise<Item | undefined> =>
        read.has(one) || !read.add(one) ? undefined : sendFile(one.file, limit);

    const isSpare = ({ path }: Dropped): boolean => meshes.length > 0 && /\.(bin|mtl)$/i.test(path);
    const alone = isOneThing ? [] : files.filter((one) => !parts.includes(one) && !isSpare(one));
    return {
        uploads: [
            ...meshes.map((mesh) => () => openModel(mesh)),
            ...(areMaps ? [openMaps] : []),
            ...alone.map((one) => () => openAlone(one)),
        ],
        unread: () => files.filter((one) => !read.has(one)).map(({ path }) => within(folder, path)),
    };
}

function sendModel(file: File, { named, namesFiles }: Model, limit: number): Promise<Item> {
    const others = [...named].map(([path, one]) => ({ path, file: one.file }));
    return namesFiles
        ? sendTogether('models', file.name, [{ path: file.name, file }, ...others], limit)
        : sendFile(file, limit);
}

function sendMaps(folder: string, parts: Dropped[], limit: number): Promise<Item> {
    const files = parts.map(({ path, file }) => ({ path: within(folder, path), file }));
    return sendTogether('folders', folder || 'dropped maps', files, limit);
}

async function sendFile(file: File, limit: number): Promise<Item> {
    await checkSize(file.name, [file], limit);
    return askJson<Item>(`files?name=${encodeURIComponent(file.name)}`, file);
}

async function sendTogether(route: string, name: string, parts: Dropped[], limit: number): Promise<Item> {
    const form = new FormData();
    await checkSize(
        name,
        parts.map(({ file }) => file),
        limit,
    );
    parts.forEach(({ path, file }) => form.append(encodeURIComponent(path), file, 'file'));
    return askJson<Item>(`${route}?name=${encodeURIComponent(name)}`, form);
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
