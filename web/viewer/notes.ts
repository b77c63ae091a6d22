import type { Note } from './api.js';
import { make } from './dom.js';

const MOST_NAMES = 24;

/** A line for each distinct note, marked as a decision or as a loss, as the command marks them. */
export function linesOf(notes: Note[]): HTMLElement[] {
    return [...new Map(notes.map((note) => [note.text, note])).values()].map(({ text, isDecision }) =>
        make(
            'p',
            { className: `hint ${isDecision ? 'note' : 'warning'}` },
            make('b', {}, isDecision ? 'Note:' : 'Warning:'),
            ` ${text}`,
        ),
    );
}

/** Names the files of a drop that were not read; none if there are none. */
export function notesOfLeftOut(paths: string[]): Note[] {
    const more = paths.length > MOST_NAMES ? ` and ${paths.length - MOST_NAMES} more` : '';
    const names = paths.toSorted().slice(0, MOST_NAMES).join(', ') + more;
    const text = `Left out of what was dropped: ${names}. To open a material or a mesh among them, drop it by itself.`;
    return paths.length > 0 ? [{ text, isDecision: true }] : [];
}
