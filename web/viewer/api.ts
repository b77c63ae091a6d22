export type Json = string | number | boolean | null | Json[] | Tree;
export interface Tree {
    [key: string]: Json | undefined;
}

export interface MaterialRef {
    material: string;
    model?: Tree;
    layout?: 'aligned' | 'classic';
    maxBytes?: number;
    fit?: string;

    /** The parameters of a finish over it, but the base. */
    finish?: Tree;
}

/** A warning. It reports either a choice that Lustra made from the data, or a loss. */
export interface Note {
    text: string;
    isDecision: boolean;
}

export interface Item {
    id: string;
    kind: 'material' | 'mesh' | 'environment';
    group: string;
    name: string;
    notes: Note[];
    leftOut: string[];
    finish: Tree | null;

    /** Whether a material's maps are of a captured sample, which can be shown flat. */
    isSample: boolean;

    /** Whether a mesh is first shown as a product, and not as one shape. */
    isProduct: boolean;

    /** Why a mesh can be shown only as one shape. */
    obstacles: Note[];
}

export interface Parameter {
    name: string;
    kind: 'number' | 'color' | 'choice' | 'flag' | 'image' | 'term' | 'list';
    summary: string;
    unit?: string;
    default: Json;
    min: number;
    max: number;
    logarithmic?: boolean;
    follows?: string;
    choices: string[];
    catalog: string;
    key: string;
    weight: Parameter;
}

export interface Definition {
    name: string;
    summary: string;
    parameters: Parameter[];
}

export interface Catalog {
    run: string;
    items: Item[];
    definitions: Record<string, Definition[]>;
    maxUploadBytes: number;
    errorRamp: number[][];
    fullError: number;
}

export interface Multipart<Facts> {
    facts: Facts;
    parts: Record<string, ArrayBuffer>;
}

/** Asks the server; with a body, by POST. A refusal becomes an Error in the server's own words. */
export async function ask(route: string, body?: object): Promise<Response> {
    const isRaw = body instanceof Blob || body instanceof FormData;
    const request = body && { method: 'POST', body: isRaw ? body : JSON.stringify(body) };
    const response = await fetch(`api/${route}`, request).catch((cause: unknown) => {
        throw new Error("The viewer has stopped. Run 'lustra view' again.", { cause });
    });
    if (!response.ok) {
        throw new Error((await response.text()) || `The viewer could not do that (status ${response.status}).`);
    }

    return response;
}

export async function askJson<T>(route: string, body?: object): Promise<T> {
    return (await (await ask(route, body)).json()) as T;
}

export async function askMultipart<Facts>(route: string, body?: object): Promise<Multipart<Facts>> {
    const form = await (await ask(route, body)).formData();
    const parts = Object.fromEntries(
        await Promise.all([...form].map(async ([name, part]) => [name, await (part as Blob).arrayBuffer()] as const)),
    );
    return { facts: JSON.parse(new TextDecoder().decode(parts.facts)) as Facts, parts };
}
