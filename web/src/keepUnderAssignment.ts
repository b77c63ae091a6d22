type Method = (this: object, ...given: unknown[]) => unknown;

/**
 * Makes a prototype's method outlast an assignment to an instance. Three's users and add-ons, cascaded shadow maps
 * among them, assign their own `onBeforeCompile` and the like, which would drop ours. Here the instance gets what
 * `join` makes of both. An assigned function may still call the method, so running that twice must do no harm.
 */
export function keepUnderAssignment(
    prototype: object,
    name: string,
    join: (ours: Method, theirs: Method) => Method,
): void {
    const ours = Reflect.get(prototype, name) as Method;
    const joined = new WeakMap<object, Method>();
    Object.defineProperty(prototype, name, {
        configurable: true,
        get(this: object) {
            return joined.get(this) ?? ours;
        },
        set(this: object, theirs: Method) {
            // Three tells programs apart by the text of a hook.
            const toString = (): string => String(theirs);
            joined.set(this, theirs === ours ? ours : Object.assign(join(ours, theirs), { toString }));
        },
    });
}
