import type { MaterialRef } from '../api.js';

/** What `lustra info` lists, and `--assign` names. */
export interface Part {
    name: string;
    kind: 'material' | 'node' | 'mesh';
    triangles: number;
    description: string;

    /** The indices of a node and of one of its mesh's primitives. */
    primitives: [number, number][];
}

/** One `--assign`, or with a variant one `--variant`. Without a part, it covers all that no other choice does. */
export interface Choice {
    variant: string | null;
    part: string | null;
    subject: MaterialRef;
}

/** All that the user has chosen for a product. */
export interface Design {
    choices: Choice[];

    /** Those of the file come first. */
    variants: string[];
    shownVariant: string | null;

    /** The value of the list of parts. */
    selected: string;
}

/** Gives a part a material, or with none takes its choice away. The order decides between overlapping parts. */
export function choose(
    { choices }: Design,
    { variant, part }: Omit<Choice, 'subject'>,
    subject: MaterialRef | undefined,
    overlaps: (part: string | null) => boolean,
): void {
    const at = choices.findIndex((choice) => choice.variant === variant && choice.part === part);
    if (at >= 0) {
        choices.splice(at, 1);
    }

    if (subject) {
        const isCovered = choices.slice(at).some((later) => later.variant === variant && overlaps(later.part));
        choices.splice(at < 0 || isCovered ? choices.length : at, 0, { variant, part, subject });
    }
}

/** As the command's flags would give them: the default's choices, and then those of each variant. */
export const inOrder = ({ choices, variants }: Design): Choice[] =>
    [null, ...variants].flatMap((name) => choices.filter(({ variant }) => variant === name));
