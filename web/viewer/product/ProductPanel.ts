import { askMultipart, type Item, type MaterialRef, type Note } from '../api.js';
import { byId, make, onPress, say, sayLines } from '../dom.js';
import { save } from '../download.js';
import { Latest } from '../Latest.js';
import type { MaterialPanel } from '../MaterialPanel.js';
import { linesOf } from '../notes.js';
import type { Stage } from '../Stage.js';
import { ownColorOf } from '../Surface.js';
import type { TabState } from '../TabState.js';
import { choose, inOrder, type Choice, type Design, type Part } from './Design.js';
import { loadGltf } from './loadGltf.js';
import { PartList } from './PartList.js';
import { ProductView } from './ProductView.js';
import { VariantPanel } from './VariantPanel.js';
import { Wardrobe } from './Wardrobe.js';

interface ProductFacts {
    parts: Part[];
    variants: string[];

    /** Those of the command line. */
    choices: Choice[];
    notes: Note[];
}

interface Opened {
    item: Item;
    facts: ProductFacts;
    design: Design;
    view: ProductView;
}

const DOWNLOADS = [
    ['save-glb', 'gltf', 'the product'],
    ['save-three', 'three', 'a three.js page for the product'],
    ['save-babylon', 'babylon', 'a Babylon.js page for the product'],
];

const NO_UVS = {
    text: 'This part has no texture coordinates, so the picture cannot show maps on it.',
    isDecision: false,
};

/** Gives a product's parts their materials, and keeps the picture and the panels in step with those choices. */
export class ProductPanel {
    readonly #parts: PartList;
    readonly #variants = new VariantPanel(() => this.#select());
    readonly #wardrobe = new Wardrobe();
    readonly #dressing = new Latest();
    #wanted?: Item;

    // It stays while its shape is on show, so that the way back needs no download.
    #opened?: Opened;
    #staged?: ProductView;

    constructor(
        readonly stage: Stage,
        readonly material: MaterialPanel,
        readonly state: TabState,
    ) {
        const partAt = (x: number, y: number): Part | undefined => this.#shown?.view.partAt(x, y, stage.camera);
        this.#parts = new PartList(stage.canvas, partAt, () => this.#select());
        DOWNLOADS.forEach(([id, target, words]) => onPress(id, () => this.#save(target, words)));
    }

    /** Says at once which product is to come, if any. Until it is loaded there is nothing to edit. */
    want(item?: Item): void {
        this.#wanted = item;
        this.#parts.show([], '');
        this.#setReady(false);
        if (item) {
            byId('product-tag').textContent = `${item.name}\nloading…`;
            this.#lend();
        } else {
            this.material.takeBack();
        }
    }

    async load(item: Item): Promise<void> {
        if (this.#opened?.item !== item) {
            this.#opened = await this.#open(item).finally(() => (byId('product-tag').textContent = ''));
        }

        if (this.#shown) {
            const { facts, design } = this.#shown;
            byId('product-notes').replaceChildren(...linesOf(facts.notes));
            this.#parts.show(facts.parts, design.selected);
            this.#variants.show(design, facts.variants.length);
            this.#setReady(true);
            this.#select();
        }
    }

    get #shown(): Opened | undefined {
        return this.#opened?.item === this.#wanted ? this.#opened : undefined;
    }

    get #selectedChoice(): Choice | undefined {
        const [design, part] = [this.#shown?.design, this.#parts.selected];
        return design?.choices.find((choice) => choice.variant === design.shownVariant && choice.part === part);
    }

    async #open(item: Item): Promise<Opened> {
        const { facts, parts } = await askMultipart<ProductFacts>(`product?id=${item.id}`);
        const { gltf, notes } = await loadGltf(parts.file, this.stage.renderer).catch((cause: Error) => {
            throw new Error(`${item.name} cannot be shown: ${cause.message ?? 'its data is damaged.'}`, { cause });
        });
        facts.notes.push(...notes);
        const variants = [...new Set([...facts.variants, ...facts.choices.flatMap(({ variant }) => variant ?? [])])];

        // The server writes null for what a subject lacks.
        const choices = facts.choices.map(({ subject: { material, finish }, ...where }) => ({
            ...where,
            subject: { material, finish: finish ?? undefined },
        }));
        const fresh = { choices, variants, shownVariant: null, selected: '' };
        const design = this.state.get('designs', item.id) ?? fresh;
        return { item, facts, design, view: new ProductView(gltf, facts.parts) };
    }

    #setReady(isReady: boolean): void {
        byId('product-controls').inert = !isReady;
        DOWNLOADS.forEach(([id]) => (byId<HTMLButtonElement>(id).disabled = !isReady));
    }

    #select(): void {
        if (this.#shown) {
            this.#parts.offerRest(this.#shown.design.shownVariant === null);
            this.#shown.design.selected = this.#parts.value;
            this.#lend();
            this.#refresh();
        }
    }

    #lend(): void {
        this.material.lendTo({
            subject: this.#selectedChoice?.subject,
            changed: (subject) => this.#choose(subject),
            ownLabel: this.#shown?.design.shownVariant ? 'Unchanged in this variant' : 'Its own material',
        });
    }

    #choose(subject?: MaterialRef): void {
        const [shown, part] = [this.#shown, this.#parts.selected];
        if (shown && part !== undefined) {
            const { design, view } = shown;
            choose(design, { variant: design.shownVariant, part }, subject, (other) => view.overlap(part, other));
            this.#refresh();
        } else if (subject) {
            // Only a drop picks a material while no part is selected.
            const text = `${this.#nameOf(subject)} is now among the materials. Click a part to give it one.`;
            sayLines(linesOf([{ text, isDecision: true }]));
        }
    }

    #refresh(): void {
        const { item, design, view } = this.#shown!;
        this.state.set('designs', item.id, design);
        const chosen = design.choices.filter(({ variant }) => variant === design.shownVariant);
        this.#parts.label(new Map(chosen.map(({ part, subject }) => [part, this.#nameOf(subject)])));
        const title = design.shownVariant === null ? item.name : `${item.name}, ${design.shownVariant}`;
        byId('product-tag').replaceChildren(title, make('br'), this.#parts.caption);

        // A copy, as a slider moves on while its material is fetched.
        const moment = { ...design, choices: design.choices.map((choice) => ({ ...choice })) };
        this.#dressing.run(() => this.#dress(view, moment));
    }

    async #dress(view: ProductView, { choices, shownVariant }: Design): Promise<void> {
        // A material that is refused does not keep the others from being seen.
        for (const { subject } of choices.filter(({ variant }) => [null, shownVariant].includes(variant))) {
            await this.stage.awaiting(this.#wardrobe.fetch(subject)).catch(say);
        }

        await view.dress(shownVariant, choices, (subject) => this.#wardrobe.lookOf(subject));
        if (view === this.#shown?.view) {
            view.select(this.#parts.selected);
            this.stage.setProduct(view);
            this.#wardrobe.keepOnly(choices.map(({ subject }) => subject));
            this.#describeSelected(view);
            if (view !== this.#staged) {
                this.#staged?.dispose();
                this.#staged = view;
            }
        }
    }

    #describeSelected(view: ProductView): void {
        const subject = this.#selectedChoice?.subject;
        const look = subject && this.#wardrobe.lookOf(subject);
        if (look) {
            const lacksUvs = look.surface.facts.hasMaps && !view.hasUvs(this.#parts.selected);
            this.material.finish.showOwnColor(ownColorOf(look.surface));
            this.material.noteSurfaces([...this.#wardrobe.notesOf(subject), ...(lacksUvs ? [NO_UVS] : [])]);
        }
    }

    #nameOf({ material }: MaterialRef): string {
        return [...this.material.picker.options].find(({ value }) => value === material)!.text;
    }

    async #save(target: string, words: string): Promise<void> {
        const { item, facts, design } = this.#shown!;
        const empty = design.variants.filter(
            (name) => !facts.variants.includes(name) && !design.choices.some(({ variant }) => variant === name),
        );
        const notes = empty.map((name) => ({ text: `${name} changes no part, so it is left out.`, isDecision: false }));
        const count = design.variants.length - empty.length;
        const holds = count === 0 ? words : `${words}, with ${count} variant${count > 1 ? 's' : ''}`;
        await save('save-product', { mesh: item.id, choices: inOrder(design), target }, holds, notes);
    }
}
