import { askJson, type Catalog, type Item } from './api.js';
import { byId, formatBytes, make, say } from './dom.js';

const PICKERS = { material: ['material', 'other'], mesh: ['mesh'], environment: ['environment'] };

/** Fills the pickers, and lets the user add to them by the button or by dropping files anywhere. */
export function setUpPickers({ items, maxUploadBytes }: Catalog): void {
    items.forEach(list);
    byId<HTMLSelectElement>('other').selectedIndex = 1;

    const open = async (files: File[]): Promise<void> => {
        say();
        for (const file of files) {
            await upload(file, maxUploadBytes).catch(say);
        }
    };
    const input = byId<HTMLInputElement>('files');
    byId('open').onclick = () => input.click();
    input.onchange = () => void open([...input.files!]).then(() => (input.value = ''));
    for (const name of ['dragover', 'dragleave', 'drop'] as const) {
        addEventListener(name, (event) => {
            event.preventDefault();
            document.body.classList.toggle('dropping', name === 'dragover');
        });
    }

    addEventListener('drop', (event) => void open([...(event.dataTransfer?.files ?? [])]));
}

async function upload(file: File, limit: number): Promise<void> {
    if (file.size > limit) {
        throw new Error(
            `${file.name} is larger than the ${formatBytes(limit)} that can be dropped. ` +
                'Name it on the command line instead.',
        );
    }

    // A folder, or a file that has gone, would otherwise look like a server that has stopped.
    await file
        .slice(0, 1)
        .arrayBuffer()
        .catch((cause: unknown) => {
            throw new Error(`${file.name} cannot be read. If it is a folder of maps, name it on the command line.`, {
                cause,
            });
        });
    const item = await askJson<Item>(`files?name=${encodeURIComponent(file.name)}`, file);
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
