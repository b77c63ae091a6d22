import { Texture, Vector2, type JSONMeta, type MaterialJSON } from 'three';
import { fromBase64, toBase64 } from './core/base64.js';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import { FINISH_NAMES, finishDefaults, type FinishProperties } from './FinishProperties.js';
import { SphereSet } from './SphereSet.js';

/** What our materials hold beyond three's. */
export interface Contents {
    sphereSets: readonly SphereSet[];
    mask?: Texture;
    environmentDetail: EnvironmentDetail;
    antialias: boolean;
}

interface ContentsJson {
    lustra: {
        sphereSets: string[];
        mask?: string;
        environmentDetail: EnvironmentDetail;
        antialias?: boolean;

        /** A map is its texture's id, and a vector an array. */
        finish?: Record<string, unknown>;
    };
}

/** Adds the contents to what `write`, three's own `toJSON`, gives. The sets go in whole, in base64. */
export function toJson<Json extends MaterialJSON>(
    type: string,
    { sphereSets, mask, environmentDetail, antialias }: Contents,
    finish: FinishProperties,
    given: JSONMeta | undefined,
    write: (meta: JSONMeta) => Json,
): Json {
    // JSON.stringify passes a key in place of the meta.
    const isRoot = typeof given !== 'object';
    const shared = { textures: {}, images: {}, nodes: {} };
    const meta = isRoot ? (shared as JSONMeta) : given;
    const plain = (value: unknown): unknown =>
        value instanceof Texture ? value.toJSON(meta).uuid : value instanceof Vector2 ? value.toArray() : value;
    const ours: ContentsJson = {
        lustra: {
            sphereSets: sphereSets.map((set) => toBase64(set.stored.bytes)),
            mask: mask?.toJSON(meta).uuid,
            environmentDetail,
            antialias,
            finish: Object.fromEntries(FINISH_NAMES.map((name) => [name, plain(finish[name])])),
        },
    };
    const json = { ...write(meta), ...ours, type };
    delete json.anisotropy;
    for (const [kind, entries] of Object.entries(shared)) {
        Object.assign(json, Object.keys(entries).length > 0 && { [kind]: Object.values(entries) });
    }

    return json;
}

export function fromJson(json: MaterialJSON, textures: Record<string, Texture>): Contents {
    const { sphereSets, mask, environmentDetail, antialias = true } = (json as MaterialJSON & ContentsJson).lustra;
    return {
        sphereSets: sphereSets.map((text) => new SphereSet(fromBase64(text))),
        mask: mask === undefined ? undefined : textures[mask],
        environmentDetail,
        antialias,
    };
}

/** Assign it after three's own `fromJSON`. JSON without a finish still holds a `roughness`, which never applied. */
export function finishFromJson(json: MaterialJSON, textures: Record<string, Texture>): FinishProperties {
    const { finish = {} } = (json as MaterialJSON & ContentsJson).lustra;
    const live = (value: unknown): unknown =>
        typeof value === 'string' ? textures[value] : Array.isArray(value) ? new Vector2().fromArray(value) : value;
    const given = FINISH_NAMES.filter((name) => name in finish).map((name) => [name, live(finish[name])] as const);
    return { ...finishDefaults(), ...Object.fromEntries(given) };
}
