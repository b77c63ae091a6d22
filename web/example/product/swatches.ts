/** A choice of materials. The default ones have no variant. */
export interface Swatch {
    variant: string | null;
    picture: HTMLCanvasElement;
}

/** Adds a radio button for the default and for each variant, and keeps the choice in the address's hash. */
export function addSwatches(variants: string[], onChoice: (variant: string | null) => void): Swatch[] {
    const form = document.querySelector('form')!;
    const template = document.querySelector('template')!.content.firstElementChild!;
    const choices = [null, ...new Set(variants)].map((variant) => {
        const label = form.querySelector('#swatches')!.appendChild(template.cloneNode(true) as HTMLElement);
        label.title = label.querySelector('span')!.textContent = variant ?? 'Default';
        return { variant, label, input: label.querySelector('input')!, picture: label.querySelector('canvas')! };
    });
    const choose = ({ variant, label, input }: (typeof choices)[number]): void => {
        input.checked = true;
        form.querySelector('output')!.textContent = label.title;
        label.scrollIntoView({ block: 'nearest', inline: 'nearest' });
        onChoice(variant);
    };
    for (const choice of choices) {
        choice.input.addEventListener('change', () => {
            history.replaceState(null, '', `#${encodeURIComponent(choice.variant ?? '')}`);
            choose(choice);
        });
    }

    const followHash = (): void => {
        const name = nameInHash();
        choose(choices.find(({ variant }) => variant === name) ?? choices[0]);
    };
    addEventListener('hashchange', followHash);
    form.hidden = variants.length === 0;
    followHash();
    return form.hidden ? [] : choices;
}

function nameInHash(): string {
    try {
        return decodeURIComponent(location.hash.slice(1));
    } catch {
        // A percent sign that was typed as it is.
        return location.hash.slice(1);
    }
}
