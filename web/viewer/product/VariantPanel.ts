import { byId, make } from '../dom.js';
import type { Design } from './Design.js';

/** The controls that add, name, switch and remove a design's variants. */
export class VariantPanel {
    readonly #picker = byId<HTMLSelectElement>('variant');
    readonly #name = byId<HTMLInputElement>('variant-name');
    readonly #remove = byId<HTMLButtonElement>('remove-variant');
    #design?: Design;
    #ownCount = 0;

    constructor(readonly changed: () => void) {
        const on = (change: (design: Design) => void) => (): void => {
            change(this.#design!);
            this.#draw();
            this.changed();
        };
        this.#picker.onchange = on((design) => {
            design.shownVariant = design.variants[this.#picker.selectedIndex - 1] ?? null;
        });
        byId('add-variant').onclick = () => {
            on(add)();
            this.#name.select();
        };
        this.#remove.onclick = () => {
            on(remove)();
            this.#picker.focus();
        };
        this.#name.onchange = () => {
            const name = this.#name.value.trim();
            const problem = problemOf(name, this.#design!);
            if (problem) {
                [this.#name.ariaInvalid, byId('variant-problem').textContent] = ['true', problem];
            } else {
                on((design) => rename(design, name))();
            }
        };
    }

    /** The first variants are the file's own, which an export keeps as they are named. */
    show(design: Design, ownCount: number): void {
        [this.#design, this.#ownCount] = [design, ownCount];
        this.#draw();
    }

    #draw(): void {
        const { variants, shownVariant } = this.#design!;
        const index = shownVariant === null ? -1 : variants.indexOf(shownVariant);
        this.#picker.replaceChildren(...['Default', ...variants].map((name) => make('option', {}, name)));
        this.#picker.selectedIndex = index + 1;
        byId('variant-row').hidden = index < this.#ownCount;
        [this.#name.value, this.#name.ariaInvalid] = [shownVariant ?? '', 'false'];
        byId('variant-problem').textContent = '';
    }
}

function problemOf(name: string, { variants, shownVariant }: Design): string | undefined {
    const isTaken = name !== shownVariant && variants.includes(name);
    return !name ? 'A variant needs a name.' : isTaken ? 'Another variant has that name.' : undefined;
}

// It starts as a copy of the choices of the variant on show.
function add(design: Design): void {
    const { variants, choices, shownVariant } = design;
    let number = variants.length + 1;
    while (variants.includes(`Variant ${number}`)) {
        number++;
    }

    const variant = `Variant ${number}`;
    const copied = choices.filter((choice) => choice.variant !== null && choice.variant === shownVariant);
    choices.push(...copied.map((choice) => ({ ...choice, variant })));
    variants.push((design.shownVariant = variant));
}

function rename(design: Design, name: string): void {
    const old = design.shownVariant;
    design.choices.filter(({ variant }) => variant === old).forEach((choice) => (choice.variant = name));
    design.variants = design.variants.map((variant) => (variant === old ? name : variant));
    design.shownVariant = name;
}

function remove(design: Design): void {
    design.choices = design.choices.filter(({ variant }) => variant !== design.shownVariant);
    design.variants = design.variants.filter((variant) => variant !== design.shownVariant);
    design.shownVariant = null;
}
