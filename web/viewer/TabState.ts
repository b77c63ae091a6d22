import type { Note, Tree } from './api.js';
import type { Design } from './product/Design.js';

interface State {
    run: string;

    /** By the id of the material. */
    edits: Record<string, Tree | undefined>;
    dropNotes: Record<string, Note[] | undefined>;

    /** As the panel has set them, with null for one that it removed; and as they were opened. */
    finishes: Record<string, Tree | null | undefined>;
    openedFinishes: Record<string, Tree | undefined>;

    /** By the id of the mesh. */
    designs: Record<string, Design | undefined>;
    showsProduct: Record<string, boolean | undefined>;

    /** By the id of the control. */
    choices: Record<string, string | undefined>;
}

const KEY = 'lustra-viewer';

/** What the user has done in this tab, kept across a reload for as long as the same server runs. */
export class TabState {
    readonly #state: State;

    constructor(run: string) {
        const stored = JSON.parse(withStorage((storage) => storage.getItem(KEY)) ?? 'null') as State | null;
        const ofMaterials = { edits: {}, dropNotes: {}, finishes: {}, openedFinishes: {} };
        const empty = { run, ...ofMaterials, designs: {}, showsProduct: {}, choices: {} };
        this.#state = stored?.run === run ? stored : empty;
    }

    get<K extends Exclude<keyof State, 'run'>>(table: K, id: string): State[K][string] {
        return this.#state[table][id] as State[K][string];
    }

    set<K extends Exclude<keyof State, 'run'>>(table: K, id: string, value: State[K][string]): void {
        Object.assign(this.#state[table], { [id]: value });
        withStorage((storage) => storage.setItem(KEY, JSON.stringify(this.#state)));
    }
}

// A browser that blocks site data throws on any access to its storage. The page then asks before it is closed.
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
    try {
        return use(sessionStorage);
    } catch {
        onbeforeunload = (event) => event.preventDefault();
        return undefined;
    }
}
