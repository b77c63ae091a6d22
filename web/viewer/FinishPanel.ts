import { Color, SRGBColorSpace } from 'three';
import type { Definition, Json, Parameter, Tree } from './api.js';
import { byId, make } from './dom.js';
import { colorOf, numberOf } from './finishValues.js';
import { numberRow } from './sliders.js';

// A mesh is about 2 across, so the slider need not span all that a flake's size may be.
const FLAKE_SIZES = { min: 0.001, max: 0.1 };

const HEX = /^#?([\da-f]{6}|[\da-f]{3})$/i;

const hexOf = (color: Color): string => `#${color.getHexString(SRGBColorSpace)}`;

/** The controls of a finish. They report its parameters as material JSON has them, or nothing once it is removed. */
export class FinishPanel {
    readonly #picker = byId<HTMLInputElement>('finish-picker');
    readonly #hex = byId<HTMLInputElement>('finish-hex');
    readonly #numbers: Parameter[];
    #finish?: Tree;
    #opened?: Tree;
    #ownColor = new Color(0.5, 0.5, 0.5);

    constructor(
        { parameters }: Definition,
        readonly changed: (finish?: Tree) => void,
    ) {
        this.#numbers = parameters.filter(({ kind }) => kind === 'number');
        this.#picker.oninput = () => this.#set('color', this.#picker.value);

        // Three digits may be the start of six, so they wait until the text is entered.
        this.#hex.oninput = () => this.#type((digits) => digits.length === 6);
        this.#hex.onchange = () => this.#checkHex(this.#type(() => true));
        const press = (id: string, finish: () => Tree | undefined): void => {
            byId(id).onclick = () => {
                this.show(finish(), this.#opened);
                this.changed(this.#finish);

                // The button is disabled by now, and would drop the keyboard's place.
                this.#picker.focus();
            };
        };
        press('finish-own-color', () => ({ ...this.#finish, color: undefined }));
        press('finish-remove', () => undefined);
        press('finish-revert', () => this.#opened);
    }

    /** Shows a material's finish, and offers to go back to the one that it was opened with. */
    show(finish?: Tree, opened?: Tree): void {
        [this.#finish, this.#opened] = [finish, opened];
        byId('finish-numbers').replaceChildren(...this.#numbers.map((parameter) => this.#row(parameter)));
        this.#draw();
    }

    /** The colour that the picker shows until another is chosen. */
    showOwnColor(color: Color): void {
        this.#ownColor = color;
        this.#draw(document.activeElement === this.#hex);
    }

    #row(parameter: Parameter): HTMLElement {
        const { name, summary } = parameter;
        const value = numberOf(this.#finish?.[name] ?? parameter.default);
        const span = name === 'flake-size' ? FLAKE_SIZES : parameter;
        const row =
            value === undefined
                ? make('div', { className: 'row' }, name, make('span', { className: 'hint' }, 'from an image'))
                : numberRow(parameter, value, (number) => this.#set(name, number), span).row;
        return Object.assign(row, { title: summary });
    }

    // Tells whether the text is a colour.
    #type(isComplete: (digits: string) => boolean): boolean {
        const digits = HEX.exec(this.#hex.value.trim())?.[1];
        if (digits && isComplete(digits)) {
            this.#set('color', hexOf(new Color(`#${digits}`)), true);
        }

        return digits !== undefined;
    }

    #checkHex(isValid: boolean): void {
        if (isValid) {
            this.#draw();
        } else {
            this.#hex.ariaInvalid = 'true';
            byId('finish-problem').textContent = 'Write six hexadecimal digits, such as #1e50a2.';
        }
    }

    #set(name: string, value: Json, isTyping = false): void {
        if (value !== this.#finish?.[name]) {
            this.#finish = { ...this.#finish, [name]: value };
            this.changed(this.#finish);
        }

        this.#draw(isTyping);
    }

    #draw(isTyping = false): void {
        const given = this.#finish?.color;
        const color = given === undefined ? this.#ownColor : colorOf(given);
        this.#picker.value = hexOf(color ?? this.#ownColor);
        if (!isTyping) {
            this.#hex.value = color ? this.#picker.value : '';
        }

        this.#hex.ariaInvalid = 'false';
        byId('finish-problem').textContent = '';
        byId<HTMLButtonElement>('finish-own-color').disabled = given === undefined;
        byId<HTMLButtonElement>('finish-remove').disabled = !this.#finish;
        Object.assign(byId('finish-revert'), {
            hidden: !this.#opened,
            disabled: JSON.stringify(this.#finish) === JSON.stringify(this.#opened),
        });
    }
}
