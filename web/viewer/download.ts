import { askMultipart, type Note } from './api.js';
import { byId, make } from './dom.js';
import { linesOf } from './notes.js';

/** Downloads the file that the server makes for a request, and says what it holds and what it lost. */
export async function save(route: string, request: object, holds: string, notes: Note[] = []): Promise<void> {
    const saved = byId('saved');
    saved.replaceChildren();
    const { facts, parts } = await askMultipart<{ name: string; notes: Note[] }>(route, request);
    const line = make('p', { className: 'hint' }, make('b', {}, facts.name), ` holds ${holds}.`);
    saved.replaceChildren(line, ...linesOf([...facts.notes, ...notes]));
    saved.scrollIntoView({ block: 'nearest' });
    download(new Blob([parts.file]), facts.name);
}

export function download(blob: Blob, name: string): void {
    const link = make('a', { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
