/** Calls back whenever one of an object's own fields is given another value. */
export function onChange<Owner extends object>(
    owner: Owner,
    names: readonly (keyof Owner)[],
    changed: () => void,
): void {
    for (const name of names) {
        let value = owner[name];
        Object.defineProperty(owner, name, {
            get: () => value,
            set: (next: typeof value) => {
                if (next !== value) {
                    value = next;
                    changed();
                }
            },
        });
    }
}
