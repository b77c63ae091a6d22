import type { MaterialRef } from './api.js';
import { byId, make, onPress } from './dom.js';
import { download, save } from './download.js';

/** One side of the picture. */
export interface Shown {
    subject: MaterialRef;

    /** What it shows, as in "the aligned set of gold". */
    words: string;
    isModel: boolean;
}

const SIDES = ['Left', 'Right'];

const sourceOf = ({ material, model, fit, finish }: MaterialRef): string =>
    JSON.stringify([material, model, fit, finish]);

/** The buttons that download what is on show, and the lines that say what each download holds and what it lost. */
export class SavePanel {
    readonly #side = byId<HTMLSelectElement>('save-side');
    #shown: Shown[] = [];

    constructor(
        canvas: HTMLCanvasElement,
        readonly budget: () => number,
    ) {
        this.#side.append(...SIDES.map(() => make('option')));
        this.#side.onchange = () => this.show(this.#shown);
        onPress('save-set', () => this.#save(this.#set, 'set'));
        onPress('save-json', () => this.#save(this.#model, 'json'));
        onPress('save-fit', () => this.#save(this.#fit, 'json'));
        onPress('save-export', () => this.#save(this.#chosen, byId<HTMLSelectElement>('target').value));
        onPress('save-picture', async () => {
            const picker = document.body.classList.contains('product') ? 'mesh' : 'material';
            const name = byId<HTMLSelectElement>(picker).selectedOptions[0].text;
            const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
            download(picture!, `${name.replace(/[^\p{L}\p{N}_-]+/gu, '_')}.png`);
        });
    }

    show(shown: Shown[]): void {
        this.#shown = shown;
        shown.forEach(({ words }, side) => (this.#side.options[side].text = `${SIDES[side]}: ${words}`));
        this.#side.parentElement!.hidden = shown.length < 2;
        byId('save-fit').hidden = !this.#fit;
        byId<HTMLButtonElement>('save-json').disabled = !this.#model;
        byId('no-json').hidden = !!this.#model || !this.#chosen.subject.layout;
    }

    get #chosen(): Shown {
        return this.#shown.at(this.#side.selectedIndex) ?? this.#shown[0];
    }

    // The chosen side, and any side with the same source. Each button picks the one that it can save unconverted.
    get #kin(): Shown[] {
        const source = sourceOf(this.#chosen.subject);
        return [this.#chosen, ...this.#shown.filter(({ subject }) => sourceOf(subject) === source)];
    }

    get #set(): Shown {
        const { subject, words } = this.#chosen;
        return (
            this.#kin.find((one) => one.subject.layout) ?? {
                subject: { ...subject, maxBytes: this.budget() },
                words: `${words} as a sphere set`,
                isModel: false,
            }
        );
    }

    get #model(): Shown | undefined {
        return this.#kin.find(({ isModel }) => isModel);
    }

    get #fit(): Shown | undefined {
        return this.#shown.find(({ subject }) => subject.fit);
    }

    async #save(shown: Shown | undefined, target: string): Promise<void> {
        if (!shown) {
            throw new Error('No model is on show, so there is no material JSON to save.');
        }

        await save('save', { subject: shown.subject, target }, shown.words);
    }
}
