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

/** A part of a product, whose material the panel edits. */
export interface Wearer {
    /** Undefined while it has its own. */
    subject?: MaterialRef;
    changed: (subject?: MaterialRef) => void;

    /** What the picker calls having none. */
    ownLabel: string;
}

/** The material that is picked: its sliders and finish, the edits that they made, and the notes under its name. */
export class MaterialPanel {
    readonly picker = byId<HTMLSelectElement>('material');
    readonly finish: FinishPanel;
    readonly #editor: ModelEditor;
    readonly #jobs = { editor: new Latest(), notes: new Latest(), check: new Latest() };
    readonly #ownOption = make('option', { value: '' });
    #wearer?: Wearer;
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
        this.picker.onchange = () => {
            this.#wear(this.picker.value ? this.withEdits(this.picker.value) : undefined);
            this.open();
        };
        byId('revert').onclick = () => {
            this.#keepEdits(undefined);
            this.open();
        };
    }

    /** The picked material, with the sliders' edits. During a loan, it is the one from before. */
    get source(): MaterialRef {
        return this.withEdits(this.#wearer ? this.state.get('choices', this.picker.id)! : this.picker.value);
    }

    get #edited(): MaterialRef {
        return this.#wearer?.subject ?? this.withEdits(this.picker.value);
    }

    /** From now on, edits and finishes belong to this part, and those that the tab keeps of each material stay. */
    lendTo(wearer: Wearer): void {
        if (!this.#wearer) {
            this.state.set('choices', this.picker.id, this.picker.value);
        }

        this.#wearer = wearer;
        this.picker.prepend(Object.assign(this.#ownOption, { text: wearer.ownLabel }));
        this.picker.value = wearer.subject?.material ?? '';
        this.open();
    }

    /** Ends a loan. The picker keeps the part's material, or goes back to the one from before. */
    takeBack(): void {
        const picked = this.picker.value || this.source.material;
        this.#ownOption.remove();
        [this.#wearer, this.picker.value] = [undefined, picked];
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
        const { material, model, finish } = this.#edited;
        [this.#facts, this.#surfaceNotes] = [undefined, []];
        this.#editor.show(structuredClone(model));
        this.finish.show(finish, this.asOpened(material).finish);
        this.#drawNotes();
        if (!material) {
            return;
        }

        this.#jobs.editor.run(async () => {
            const facts = model ? undefined : await askJson<Facts>('facts', { subject: { material } });
            if (facts && material === this.picker.value && !this.#edited.model) {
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
        if (this.#wearer) {
            this.#wear({ ...this.#edited, finish });
        } else {
            this.state.set('finishes', this.picker.value, finish ?? null);
            this.changed();
        }

        // Some models with maps cannot take a colour or a roughness. The server's refusal says so.
        const subject = this.#edited;
        if (finish && this.#facts?.hasMaps) {
            this.#jobs.check.run(async () => void (await askJson('facts', { subject })), CHECK_DELAY);
        }
    }

    #wear(subject?: MaterialRef): void {
        if (this.#wearer) {
            this.#wearer.subject = subject;
            this.#wearer.changed(subject);
        }
    }

    #keepEdits(model?: Tree): void {
        if (this.#wearer) {
            this.#wear({ ...this.#edited, model });
        } else {
            this.state.set('edits', this.picker.value, model);
        }
    }

    #edit(tree: Tree): void {
        this.#keepEdits(tree);
        this.#describe();
    }

    #describe(): void {
        const subject = { ...this.#edited, finish: undefined };
        byId('revert').hidden = !subject.model;
        this.#jobs.notes.run(async () => {
            const facts = await askJson<Facts>('facts', { subject });
            if (subject.material === this.picker.value) {
                this.#facts = facts;
                this.#drawNotes();
            }
        });
        if (!this.#wearer) {
            this.changed();
        }
    }

    #drawNotes(): void {
        const facts = this.#facts;
        const words = facts && [
            facts.description,
            facts.hasMaps && !this.#wearer ? 'A set, a lobe or a score takes each map as its mean.' : '',
            facts.isIsotropic || this.#wearer ? '' : 'Anisotropic: a classic set holds only its average over azimuth.',
        ];
        const ofDrop = this.state.get('dropNotes', this.picker.value) ?? [];
        byId('notes').replaceChildren(
            make('p', { className: 'hint' }, words?.join(' ').trim() ?? ''),
            ...linesOf([...(facts?.notes ?? []), ...this.#surfaceNotes, ...ofDrop]),
        );
    }
}
