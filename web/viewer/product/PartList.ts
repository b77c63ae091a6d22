import { byId, make } from '../dom.js';
import type { Part } from './Design.js';

const KINDS = { material: 'Materials', node: 'Nodes', mesh: 'Meshes' };
const REST = { value: 'rest', text: 'All other parts' };

// A press that moves further than this, in pixels, orbits the camera.
const MAX_CLICK_TRAVEL = 5;

/** Selects a part, from the list or by a click in the picture. */
export class PartList {
    readonly #list = byId<HTMLSelectElement>('part');
    #parts: Part[] = [];

    /** `partAt` gives the one under a point, with x to the right and y up, from -1 to 1. */
    constructor(
        canvas: HTMLCanvasElement,
        partAt: (x: number, y: number) => Part | undefined,
        readonly changed: () => void,
    ) {
        this.#list.onchange = () => this.#select(this.#list.value);
        canvas.addEventListener('keydown', ({ key }) => key === 'Escape' && this.#select(''));
        let travel = 0;
        let last = { x: 0, y: 0 };
        canvas.addEventListener('pointerdown', ({ x, y }) => ([travel, last] = [0, { x, y }]));
        canvas.addEventListener('pointermove', ({ x, y }) => {
            [travel, last] = [travel + Math.hypot(x - last.x, y - last.y), { x, y }];
        });
        canvas.addEventListener('click', ({ offsetX, offsetY }) => {
            if (travel <= MAX_CLICK_TRAVEL) {
                const [x, y] = [offsetX / canvas.clientWidth, offsetY / canvas.clientHeight];
                const part = partAt(2 * x - 1, 1 - 2 * y);
                this.#select(part ? String(this.#parts.indexOf(part)) : '');
            }
        });
    }

    get value(): string {
        return this.#list.value;
    }

    /** The part's name; null for all that have no choice of their own, and undefined if nothing is selected. */
    get selected(): string | null | undefined {
        return this.value === REST.value ? null : this.#part?.name;
    }

    get caption(): string {
        return this.value ? this.#list.selectedOptions[0].textContent : 'Click a part';
    }

    get #part(): Part | undefined {
        return this.value ? this.#parts[Number(this.value)] : undefined;
    }

    show(parts: Part[], value: string): void {
        this.#parts = parts;
        const groups = Object.entries(KINDS).map(([kind, label]) => {
            const group = make('optgroup', { label });
            parts.forEach((part, at) => part.kind === kind && group.append(make('option', { value: String(at) })));
            return group;
        });
        this.#list.replaceChildren(
            make('option', { value: '' }, 'None'),
            ...groups.filter((group) => group.hasChildNodes()),
            make('option', REST),
        );
        this.#list.value = value;
        this.label(new Map());
    }

    /** A variant has to name its parts. */
    offerRest(isOffered: boolean): void {
        this.#list.options[this.#list.length - 1].disabled = !isOffered;
        if (!isOffered && this.value === REST.value) {
            this.#list.value = '';
        }
    }

    /** Writes beside each part the material that it was given. */
    label(materials: Map<string | null, string>): void {
        for (const option of [...this.#list.options].slice(1)) {
            const name = option.value === REST.value ? null : this.#parts[Number(option.value)].name;
            option.textContent = `${name ?? REST.text}${materials.has(name) ? `: ${materials.get(name)}` : ''}`;
        }

        const part = this.#part;
        const facts = part ? [`${part.triangles.toLocaleString('en')} triangles`, part.description] : [];
        byId('part-facts').textContent = this.value
            ? facts.filter((fact) => fact).join('. In the file: ')
            : 'Click a part in the picture, or pick it here, to give it a material.';
    }

    #select(value: string): void {
        if (this.#parts.length > 0) {
            this.#list.value = value;
            this.changed();
        }
    }
}
