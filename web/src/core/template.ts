/** Text, an integer, or floats that are written with commas between them. */
export type FieldValue = string | number | Float32Array;

export type Fields = Record<string, FieldValue | FieldValue[]>;

const FIELD = /\{\{([A-Z0-9_]+)\}\}/g;

export const floats = (...values: number[]): Float32Array => Float32Array.from(values);

const namesIn = (text: string): string[] => [...text.matchAll(FIELD)].map(([, name]) => name);

/**
 * Fills in `{{FIELDS}}` by the rules of the library's `TextTemplate`. A line with lists is written once for each item,
 * and what is filled in is never searched for fields. It throws if a field has no value, or a value no field.
 */
export function fill(template: string, fields: Fields, writeFloat = (value: number) => value.toFixed(10)): string {
    const names = new Set(namesIn(template));
    const unfilled = [...names].filter((name) => !(name in fields));
    const unknown = Object.keys(fields).filter((name) => !names.has(name));
    if (unfilled.length + unknown.length > 0) {
        const [lacking, wrong] = unfilled.length > 0 ? ['value', unfilled] : ['field', unknown];
        throw new Error(`No ${lacking} for ${wrong.join(', ')}.`);
    }

    const write = (value: FieldValue): string =>
        value instanceof Float32Array ? [...value].map(writeFloat).join(', ') : String(value);
    const texts = new Map(Object.entries(fields).map(([name, value]) => [name, [value].flat().map(write)]));
    const repeat = (line: string): string[] =>
        itemsOf(namesIn(line), fields).map((item) =>
            line.replace(FIELD, (_, name: string) => texts.get(name)![Array.isArray(fields[name]) ? item : 0]),
        );
    return template.split('\n').flatMap(repeat).join('\n');
}

/** The indices over which a line with these fields is repeated: those of its lists, or else 0 alone. */
export function itemsOf(names: string[], fields: Fields): number[] {
    const lists = names.map((name) => fields[name]).filter((value) => Array.isArray(value));
    if (lists.some((list) => list.length !== lists[0].length)) {
        throw new Error(`The lists of ${names.join(', ')} differ in length.`);
    }

    return [...(lists.at(0) ?? [0]).keys()];
}
