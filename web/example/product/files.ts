// A page opened from the disk may run scripts but not fetch files. So scripts carry the decoders, and a copy of the
// model, and put them here in base64.
const carried = (): Partial<Record<string, string>> =>
    (globalThis as { carriedFiles?: Record<string, string> }).carriedFiles ?? {};

/** The address of a decoder's file. It is undefined if the model needs no such decoder. */
export function carriedUrl(name: string): string | undefined {
    const type = name.endsWith('.js') ? 'text/javascript' : 'application/octet-stream';
    return carried()[name] && `data:${type};base64,${carried()[name]}`;
}

export function runScript(url: string): Promise<unknown> {
    return new Promise((onload, reject) => {
        const onerror = (): void => reject(new Error(`The file ${url} is missing.`));
        document.head.append(Object.assign(document.createElement('script'), { src: url, onload, onerror }));
    });
}

/** The model that the page names, once the decoders that it needs are there. */
export async function fetchModel(): Promise<ArrayBuffer> {
    const { model = '', copy, decoders = '' } = document.body.dataset;
    const isOnDisk = location.protocol === 'file:';
    if (isOnDisk && !copy) {
        throw new Error('It is too large to open from the disk. Put this folder on a web server, as its README says.');
    }

    await Promise.all([...decoders.split(' '), isOnDisk ? copy! : ''].filter(Boolean).map(runScript));
    const response = await fetch(isOnDisk ? carriedUrl('model')! : encodeURIComponent(model));
    delete carried().model;
    if (!response.ok) {
        throw new Error(`The server answered ${response.status} for ${model}.`);
    }

    return response.arrayBuffer();
}
