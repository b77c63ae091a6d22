import { askJson, type Catalog, type MaterialRef, type Note, type Tree } from './api.js';
import { byId, make } from './dom.js';
import { FinishPanel } from './FinishPanel.js';
import { Latest } from './Latest.js';
import { ModelEditor } from './ModelEditor.js';
import { linesOf } from './notes.js';
import type { Facts } from './Surface.js';
import type { TabState } from './TabState.js';

// Until a slider has come to rest.
const CHECK_DELAY = 300;

/** The material that is picked: its sliders and finish, the edits that they made, and the notes under its name. */
export class MaterialPanel {
    readonly picker = byId<HTMLSelectElement>('material');
    readonly finish: FinishPanel;
    readonly #editor: ModelEditor;
    readonly #jobs = { editor: new Latest(), notes: new Latest(), check: new Latest() };
    #facts?: Facts;
    #surfaceNotes: Note[] = [];

    constructor(
        { definitions }: Catalog,
        readonly state: TabState,
        readonly changed: () => void,
    ) {
        this.#editor = new ModelEditor(byId('editor'), definitions, (tree) => this.#edit(structuredClone(tree)));
        const finish = definitions.models.find(({ name }) => name === 'finish')!;
        this.finish = new FinishPanel(finish, (tree) => this.#finishWith(tree));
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
        const finish = this.state.get('finishes', material);
        return {
            material,
            model: this.state.get('edits', material),
            finish: finish === undefined ? this.asOpened(material).finish : (finish ?? undefined),
        };
    }

    asOpened(material: string): MaterialRef {
        return { material, finish: this.state.get('openedFinishes', material) };
    }

    /** Shows what is picked. */
    open(): void {
        const { material, model, finish } = this.source;
        [this.#facts, this.#surfaceNotes] = [undefined, []];
        this.#editor.show(structuredClone(model));
        this.finish.show(finish, this.asOpened(material).finish);
        this.#drawNotes();
        this.#jobs.editor.run(async () => {
            const facts = model ? undefined : await askJson<Facts>('facts', { subject: { material } });
            if (facts && material === this.picker.value && !this.source.model) {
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

    #finishWith(finish?: Tree): void {
        this.state.set('finishes', this.picker.value, finish ?? null);

        // Some models with maps cannot take a colour or a roughness. The server's refusal says so.
        const subject = this.source;
        if (finish && this.#facts?.hasMaps) {
            this.#jobs.check.run(async () => void (await askJson('facts', { subject })), CHECK_DELAY);
        }

        this.changed();
    }

    #edit(tree: Tree): void {
        this.state.set('edits', this.picker.value, tree);
        this.#describe();
    }

    #describe(): void {
        const subject = { ...this.source, finish: undefined };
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
