import type { MaterialRef, Note } from './api.js';
import { byId } from './dom.js';
import { fetchFinishMaps, hasMaps, propertiesOf, type FinishMaps } from './finishValues.js';
import { Latest } from './Latest.js';
import type { Stage } from './Stage.js';
import { fetchSurface, type Surface } from './Surface.js';

/** What the server draws of a subject. A set or a fit is made of the finished material; any other is finished here. */
export const servedOf = (subject: MaterialRef): MaterialRef =>
    (subject.layout ?? subject.fit) ? subject : { ...subject, finish: undefined };

/** One side of the picture: its controls, and the surface that it shows. */
export class Side {
    readonly form: HTMLSelectElement;
    readonly tag: HTMLElement;
    readonly latest = new Latest();
    caption = '';
    #shown?: { key: string; surface: Surface };
    #maps?: FinishMaps & { material: string };

    constructor(
        name: string,
        readonly stage: Stage,
        readonly index: number,
    ) {
        [this.form, this.tag] = [byId(name), byId(`${name}-tag`)];
    }

    get isEmpty(): boolean {
        return !this.#shown;
    }

    /** Warnings about what the viewer cannot draw of the subject's maps. */
    notesOf(subject: MaterialRef): Note[] {
        const ofFinish = subject.finish && this.#maps?.material === subject.material ? this.#maps.notes : [];
        return [...(this.surfaceOf(subject)?.facts.surface?.notes ?? []), ...ofFinish];
    }

    /** Undefined until the side shows this subject, under any finish. */
    surfaceOf(subject: MaterialRef): Surface | undefined {
        return this.#shown?.key === JSON.stringify(servedOf(subject)) ? this.#shown.surface : undefined;
    }

    /** Asks the server only for what the side lacks, so a change of finish is just new uniforms. */
    async show(subject: MaterialRef): Promise<Surface> {
        const served = servedOf(subject);
        const finish = served.finish ? undefined : subject.finish;
        let surface = this.surfaceOf(subject);

        // A finish needs a set, in place of an anisotropic material's table.
        if (!surface || (finish ? !surface.hasTable : surface.facts.isStandIn)) {
            surface = await this.stage.awaiting(fetchSurface(served, finish !== undefined));
        }

        if (finish && hasMaps(finish) && this.#maps?.material !== subject.material) {
            const maps = await fetchFinishMaps(subject.material);
            this.#maps?.textures.forEach((texture) => texture.dispose());
            this.#maps = { ...maps, material: subject.material };
        }

        this.#shown = { key: JSON.stringify(served), surface };
        if (this.stage.materials[this.index].show(surface, finish && propertiesOf(finish, this.#maps))) {
            this.stage.restart();
        }

        return surface;
    }
}
