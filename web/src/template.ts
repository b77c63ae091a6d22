/** Fills in the SET_ fields of a shader that the library shares with this package. */
export function fill(template: string, fields: Record<string, string>): string {
    return template.replace(/SET_(\w+)/g, (_, name: string) => fields[name]);
}
