import type { Catalog, Item } from './api.js';
import { byId, lineOf, make, say, sayLines } from './dom.js';
import { linesOf, notesOfLeftOut } from './notes.js';
import type { TabState } from './TabState.js';
import { filesOf, groupsOf, type Dropped, type Group } from './uploads.js';

const PICKERS = { material: ['material', 'other'], mesh: ['mesh'], environment: ['environment'] };

/** Fills the pickers, and lets the user add to them and to the catalog, by the buttons or by dropping files. */
export function setUpPickers({ items, maxUploadBytes }: Catalog, state: TabState): void {
    items.forEach((item) => list(item, state));
    byId<HTMLSelectElement>('other').selectedIndex = 1;

    const open = async (dropped: Promise<Dropped[]> | Dropped[]): Promise<void> => {
        say();
        const lines: HTMLElement[] = [];
        for (const group of groupsOf(await dropped, maxUploadBytes)) {
            lines.push(...(await openGroup(group, items, state)));
            if (lines.length > 0) {
                sayLines(lines);
            }
        }
    };
    for (const [button, id] of [
        ['open', 'files'],
        ['open-folder', 'folder'],
    ]) {
        const input = byId<HTMLInputElement>(id);
        byId(button).onclick = () => input.click();
        input.onchange = () => {
            const chosen = [...input.files!].map((file) => ({ path: file.webkitRelativePath || file.name, file }));
            void open(chosen).finally(() => (input.value = ''));
        };
    }

    for (const name of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
        addEventListener(name, (event) => {
            event.preventDefault();
            document.body.classList.toggle('dropping', name === 'dragenter' || name === 'dragover');
        });
    }

    addEventListener('drop', ({ dataTransfer }) => void (dataTransfer && open(filesOf(dataTransfer)).catch(say)));
}

/** Gives the errors and notes to show over the picture. A material's own notes appear under its name instead. */
async function openGroup({ uploads, unread }: Group, known: Item[], state: TabState): Promise<HTMLElement[]> {
    const [items, lines]: [Item[], HTMLElement[]] = [[], []];
    for (const upload of uploads) {
        await upload().then(
            (item) => item && items.push(item),
            (problem: unknown) => lines.push(lineOf(problem)),
        );
    }

    const leftOut = notesOfLeftOut([...unread(), ...items.flatMap((item) => item.leftOut)]);
    const materials = items.filter(({ kind }) => kind === 'material');
    materials.forEach(({ id }) => state.set('dropNotes', id, leftOut));
    known.push(...items);

    // The maps that came with a product are there to be picked, and must not replace a part's material.
    const hasProduct = items.some(({ isProduct }) => isProduct);
    items.forEach((item) => (hasProduct && item.kind === 'material' ? list : show)(item, state));
    const others = items.flatMap(({ name, notes }) => notes.map((one) => ({ ...one, text: `${name}: ${one.text}` })));
    return [...lines, ...linesOf([...others, ...(materials.length > 0 && !hasProduct ? [] : leftOut)])];
}

function show(item: Item, state: TabState): void {
    const picker = byId<HTMLSelectElement>(item.kind);
    list(item, state);
    picker.value = item.id;
    picker.dispatchEvent(new Event('change'));
}

function list({ id, kind, group, name, finish }: Item, state: TabState): void {
    if (finish) {
        state.set('openedFinishes', id, finish);
    }

    for (const picker of PICKERS[kind].map((id) => byId(id))) {
        let heading = [...picker.querySelectorAll('optgroup')].find(({ label }) => label === group);
        if (!heading) {
            heading = make('optgroup', { label: group });
            picker[group === 'Opened' ? 'prepend' : 'append'](heading);
        }

        heading.append(make('option', { value: id }, name));
    }
}
