import type { MaterialRef, Note } from '../api.js';
import { fetchFinishMaps, hasMaps, propertiesOf, type FinishMaps, type FinishValues } from '../finishValues.js';
import { fetchSurface, type Surface } from '../Surface.js';

/** A material and its finish, ready to put on a part. */
export interface Look {
    surface: Surface;
    finish?: FinishValues;
}

const keyOf = ({ material, model }: MaterialRef): string => JSON.stringify([material, model]);

/** The surfaces that a product's parts wear. Each is fetched once, so a finish or a variant needs no request. */
export class Wardrobe {
    readonly #surfaces = new Map<string, Surface>();
    readonly #maps = new Map<string, FinishMaps>();

    /** Fetches what the subject needs and is not here yet. */
    async fetch(subject: MaterialRef): Promise<void> {
        const { material, model, finish } = subject;
        if (!this.#surfaces.has(keyOf(subject))) {
            this.#surfaces.set(keyOf(subject), await fetchSurface({ material, model }, true, false));
        }

        if (finish && hasMaps(finish) && !this.#maps.has(material)) {
            this.#maps.set(material, await fetchFinishMaps(material, false));
        }
    }

    /** Undefined until it is fetched. */
    lookOf(subject: MaterialRef): Look | undefined {
        const { material, finish } = subject;
        const surface = this.#surfaces.get(keyOf(subject));
        return surface && { surface, finish: finish && propertiesOf(finish, this.#maps.get(material)) };
    }

    /** Warnings about what the viewer cannot draw of the subject's maps. */
    notesOf(subject: MaterialRef): Note[] {
        const ofFinish = subject.finish && this.#maps.get(subject.material)?.notes;
        return [...(this.#surfaces.get(keyOf(subject))?.facts.surface?.notes ?? []), ...(ofFinish ?? [])];
    }

    keepOnly(subjects: MaterialRef[]): void {
        const worn = new Set(subjects.map(keyOf));
        for (const [key, { program, normalMap }] of [...this.#surfaces].filter(([key]) => !worn.has(key))) {
            [program, normalMap].forEach((part) => part?.dispose());
            this.#surfaces.delete(key);
        }
    }
}
