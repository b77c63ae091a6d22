import type { Catalog, Item } from './api.js';
import { byId, make, say } from './dom.js';
import { filesOf, uploadsOf, type Dropped } from './uploads.js';

const PICKERS = { material: ['material', 'other'], mesh: ['mesh'], environment: ['environment'] };

/** Fills the pickers, and lets the user add to them by the button or by dropping files anywhere. */
export function setUpPickers({ items, maxUploadBytes }: Catalog): void {
    items.forEach(list);
    byId<HTMLSelectElement>('other').selectedIndex = 1;

    const open = async (dropped: Promise<Dropped[]> | Dropped[]): Promise<void> => {
        say();
        for (const upload of uploadsOf(await dropped, maxUploadBytes)) {
            await upload().then(show, say);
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

function show(item: Item): void {
    const picker = byId<HTMLSelectElement>(item.kind);
    list(item);
    picker.value = item.id;
    picker.dispatchEvent(new Event('change'));
    if (item.warnings.length > 0) {
        say(`${item.name}: ${item.warnings.join(' ')}`);
    }
}

function list({ id, kind, group, name }: Item): void {
    for (const picker of PICKERS[kind].map((id) => byId(id))) {
        let heading = [...picker.querySelectorAll('optgroup')].find(({ label }) => label === group);
        if (!heading) {
            heading = make('optgroup', { label: group });
            picker[group === 'Opened' ? 'prepend' : 'append'](heading);
        }

        heading.append(make('option', { value: id }, name));
    }
}
