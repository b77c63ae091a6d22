/** Fills in the SET_ fields of a shader that the library shares with this package. */
export function fill(template: string, fields: Record<string, string>): string {
    return template.replace(/SET_(\w+)/g, (_, name: string) => fields[name]);
}

/** A number as GLSL writes a float. */
export function float(value: number): string {
    return value.toFixed(10);
}

/** Turns each uniform array of floats or of `vec4` into a constant with the values of that name. */
export function withConstants(glsl: string, values: Record<string, unknown>): string {
    return glsl.replace(
        /uniform highp (float|vec4) (\w+)\[(\d+)\];/g,
        (_, type: string, name: string, count: string) => {
            const numbers = (values[name] as number[]).map(float);
            const items = Array.from({ length: Number(count) }, (_, i) =>
                type === 'float' ? numbers[i] : `vec4(${numbers.slice(4 * i, 4 * i + 4).join(', ')})`,
            );
            return `const highp ${type} ${name}[${count}] = ${type}[](${items.join(', ')});`;
        },
    );
}
