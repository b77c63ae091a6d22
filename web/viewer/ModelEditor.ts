import type { Definition, Json, Parameter, Tree } from './api.js';
import { make } from './dom.js';
import { colorRow, numberRow } from './sliders.js';

const MAX_ITEMS = 16;

const bare = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');
const isTree = (value: Json | undefined): value is Tree =>
    typeof value === 'object' && value !== null && !Array.isArray(value);

/** Controls for any model, made from what its definition declares. They edit the tree in place. */
export class ModelEditor {
    #root?: Tree;

    constructor(
        readonly container: HTMLElement,
        readonly definitions: Record<string, Definition[]>,
        readonly changed: (tree: Tree) => void,
    ) {}

    show(tree?: Tree): void {
        this.#root = tree;
        const definition = tree && this.#find('models', take(tree, 'model') ?? (take(tree, 'lobes') ? 'sum' : ''));
        this.container.replaceChildren(...(definition ? this.#parameters(definition, tree) : []));
    }

    #find(catalog: string, name: Json): Definition | undefined {
        return this.definitions[catalog].find(
            (definition) => typeof name === 'string' && bare(definition.name) === bare(name),
        );
    }

    #edit(tree: Tree, name: string, value: Json): void {
        tree[name] = value;
        this.changed(this.#root!);
    }

    // A change to the tree's structure rebuilds the controls, so the keyboard focus is restored afterwards.
    #reshape(change: () => void): void {
        const controls = (): HTMLElement[] => [
            ...this.container.querySelectorAll<HTMLElement>('input, select, button'),
        ];
        const place = controls().indexOf(document.activeElement as HTMLElement);
        change();

        // An old file's version selects old defaults, and the sliders of a newly chosen model show the current ones.
        delete this.#root!.version;
        this.show(this.#root);
        controls()[place]?.focus();
        this.changed(this.#root!);
    }

    #parameters({ parameters }: Definition, tree: Tree): HTMLElement[] {
        const followers = new Map<string, (value: number) => void>();
        return parameters.map((parameter) => {
            const { name, kind, follows } = parameter;
            const value = take(tree, name) ?? (follows ? tree[follows] : undefined) ?? parameter.default;
            if (kind !== 'number' || !Number.isFinite(Number(value))) {
                return this.#control(parameter, tree, value);
            }

            const { row, show } = numberRow(parameter, Number(value), (number) => {
                followers.get(name)?.(number);
                this.#edit(tree, name, number);
            });
            if (follows) {
                followers.set(follows, (number) => tree[name] === undefined && show(number));
            }

            return row;
        });
    }

    #control(parameter: Parameter, tree: Tree, value: Json): HTMLElement {
        const { name, kind, summary } = parameter;
        const row = (control: HTMLElement): HTMLElement =>
            make('label', { className: 'row', title: summary }, name, control);
        const channels = (Array.isArray(value) ? value : [value, value, value]).map(Number);
        if (kind === 'color' && channels.every(Number.isFinite)) {
            return colorRow(parameter, channels, (color) => this.#edit(tree, name, color));
        } else if (kind === 'choice') {
            return row(choice(name, parameter.choices, value, (word) => this.#edit(tree, name, word)));
        } else if (kind === 'flag') {
            const input = make('input', { type: 'checkbox', checked: [true, 1, 'true'].some((yes) => yes === value) });
            input.onchange = () => this.#edit(tree, name, input.checked);
            return row(make('span', {}, input));
        } else if (kind === 'term') {
            return this.#term(parameter, (tree[name] = this.#asTree(parameter, value)));
        }

        return kind === 'list'
            ? this.#list(parameter, tree, value)
            : row(make('span', { className: 'hint' }, 'from an image'));
    }

    // A bare word is a term with its defaults, or else another material.
    #asTree({ catalog, key }: Parameter, value: Json): Tree {
        return isTree(value)
            ? value
            : catalog === 'models'
              ? { [this.#find(catalog, value) ? key : 'material']: value }
              : { [key]: value };
    }

    #term(parameter: Parameter, tree: Tree, ...extras: HTMLElement[]): HTMLElement {
        const other = take(tree, 'material');
        const definition = other
            ? undefined
            : this.#find(parameter.catalog, take(tree, parameter.key) ?? parameter.default);
        const names = this.definitions[parameter.catalog].filter(
            (term) => term === definition || term.parameters.every(({ kind }) => kind !== 'image'),
        );
        const words = [...(typeof other === 'string' ? [other] : []), ...names.map((term) => term.name)];
        const picker = choice(parameter.name, words, other ?? definition?.name ?? '', (word) =>
            this.#reshape(() => {
                Object.keys(tree)
                    .filter((key) => key !== parameter.weight?.name)
                    .forEach((key) => delete tree[key]);
                tree[parameter.key] = word;
            }),
        );
        const heading = make('label', { className: 'row', title: parameter.summary }, parameter.name, picker);
        return make(
            'div',
            { className: 'term' },
            heading,
            ...(definition ? this.#parameters(definition, tree) : []),
            ...extras,
        );
    }

    #list(parameter: Parameter, tree: Tree, value: Json): HTMLElement {
        const items = (tree[parameter.name] = (Array.isArray(value) ? value : [value]).map((item) =>
            this.#asTree(parameter, item),
        ));
        const button = (text: string, disabled: boolean, change: () => void): HTMLElement =>
            make('button', { type: 'button', disabled, onclick: () => this.#reshape(change) }, text);
        const terms = items.map((item, index) =>
            this.#term(
                parameter,
                item,
                ...this.#parameters({ name: '', summary: '', parameters: [parameter.weight] }, item),
                button('Remove', items.length === 1, () => items.splice(index, 1)),
            ),
        );
        return make(
            'div',
            {},
            ...terms,
            button('Add one', items.length >= MAX_ITEMS, () => items.push({ [parameter.key]: parameter.default })),
        );
    }
}

/** Finds a field by any spelling of its name, and renames it to the declared spelling. */
function take(tree: Tree, name: string): Json | undefined {
    const spelling = Object.keys(tree).find((key) => bare(key) === bare(name));
    if (spelling !== undefined && spelling !== name) {
        tree[name] = tree[spelling];
        delete tree[spelling];
    }

    return tree[name];
}

function choice(label: string, words: string[], value: Json, changed: (word: string) => void): HTMLSelectElement {
    const options = words.map((word) =>
        make('option', { selected: typeof value === 'string' && bare(word) === bare(value) }, word),
    );
    const select = make('select', { ariaLabel: label }, ...options);
    select.onchange = () => changed(select.value);
    return select;
}
