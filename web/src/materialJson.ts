import type { JSONMeta, MaterialJSON, Texture } from 'three';
import { fromBase64, toBase64 } from './core/base64.js';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import { SphereSet } from './SphereSet.js';

/** What our materials hold beyond three's. */
export interface Contents {
    sphereSets: readonly SphereSet[];
    mask?: Texture;
    environmentDetail: EnvironmentDetail;
    antialias: boolean;
}

interface ContentsJson {
    lustra: { sphereSets: string[]; mask?: string; environmentDetail: EnvironmentDetail; antialias?: boolean };
}

/** Adds the contents to what `write`, three's own `toJSON`, gives. The sets go in whole, in base64. */
export function toJson<Json extends MaterialJSON>(
    type: string,
    { sphereSets, mask, environmentDetail, antialias }: Contents,
    given: JSONMeta | undefined,
    write: (meta: JSONMeta) => Json,
): Json {
    // JSON.stringify passes a key in place of the meta.
    const isRoot = typeof given !== 'object';
    const shared = { textures: {}, images: {}, nodes: {} };
    const meta = isRoot ? (shared as JSONMeta) : given;
    const ours: ContentsJson = {
        lustra: {
            sphereSets: sphereSets.map((set) => toBase64(set.stored.bytes)),
            mask: mask?.toJSON(meta).uuid,
            environmentDetail,
            antialias,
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
