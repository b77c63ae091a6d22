import { askJson, type Catalog, type MaterialRef, type Note, type Tree } from './api.js';
import { byId, make } from './dom.js';
import { Latest } from './Latest.js';
import { ModelEditor } from './ModelEditor.js';
import { linesOf } from './notes.js';
import type { Facts } from './Surface.js';
import type { TabState } from './TabState.js';

/** The material that is picked: its sliders, the edits that they made, and the notes under its name. */
export class MaterialPanel {
    readonly picker = byId<HTMLSelectElement>('material');
    readonly #editor: ModelEditor;
    readonly #jobs = { editor: new Latest(), notes: new Latest() };
    #facts?: Facts;
    #surfaceNotes: Note[] = [];

    constructor(
        { definitions }: Catalog,
        readonly state: TabState,
        readonly changed: () => void,
    ) {
        this.#editor = new ModelEditor(byId('editor'), definitions, (tree) => this.#edit(structuredClone(tree)));
        this.picker.onchange = () => this.open();
        byId('revert').onclick = () => {
            this.state.set('edits', this.picker.value, undefined);
            this.open();
        };
    }

    /** The picked material, with the sliders' edits. */
    get source(): MaterialRef {
        return this.withEdits(this.picker.value);
    }

    withEdits(material: string): MaterialRef {
        return { material, model: this.state.get('edits', material) };
    }

    /** Shows what is picked. */
    open(): void {
        const { material, model } = this.source;
        [this.#facts, this.#surfaceNotes] = [undefined, []];
        this.#editor.show(structuredClone(model));
        this.#drawNotes();
        this.#jobs.editor.run(async () => {
            const facts = model ? undefined : await askJson<Facts>('facts', { subject: { material } });
            if (facts && this.#isPicked({ material })) {
                this.#editor.show(facts.model ?? undefined);
            }
        });
        this.#describe();
    }

    /** Shows warnings about what the viewer cannot draw of the materials' maps. */
    noteSurfaces(notes: Note[]): void {
        this.#surfaceNotes = notes;
        this.#drawNotes();
    }

    #isPicked(subject: MaterialRef): boolean {
        return JSON.stringify(subject) === JSON.stringify(this.source);
    }

    #edit(tree: Tree): void {
        this.state.set('edits', this.picker.value, tree);
        this.#describe();
    }

    #describe(): void {
        const subject = this.source;
        byId('revert').hidden = !subject.model;
        this.#jobs.notes.run(async () => {
            const facts = await askJson<Facts>('facts', { subject });
            if (subject.material === this.picker.value) {
                this.#facts = facts;
                this.#drawNotes();
            }
        });
        this.changed();
    }

    #drawNotes(): void {
        const facts = this.#facts;
        const words = facts && [
            facts.description,
            facts.hasMaps ? 'A set, a lobe or a score takes each map as its mean.' : '',
            facts.isIsotropic ? '' : 'Anisotropic: a classic set holds only its average over azimuth.',
        ];
        const ofDrop = this.state.get('dropNotes', this.picker.value) ?? [];
        byId('notes').replaceChildren(
            make('p', { className: 'hint' }, words?.join(' ').trim() ?? ''),
            ...linesOf([...(facts?.notes ?? []), ...this.#surfaceNotes, ...ofDrop]),
        );
    }
}
