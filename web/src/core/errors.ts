export function damaged(part: string): Error {
    return new Error(`The sphere set's ${part} are damaged. Bake it again.`);
}

export function laterFormat(): Error {
    return new Error('This sphere set is of a later format. Update this package.');
}
