import { REVISION } from 'three';

// The releases that the tests run. Three's lighting code is private, and has changed in each of them.
const [OLDEST, NEWEST] = [186, 188];

/** Throws on any other release of three, where the light could be silently wrong. */
export function checkRevision(): void {
    const revision = parseInt(REVISION);
    if (!(revision >= OLDEST && revision <= NEWEST)) {
        throw new Error(
            `lustra-three works with three 0.${OLDEST} to 0.${NEWEST}, and this is 0.${REVISION}. ` +
                'Install one of those, or a later lustra-three.',
        );
    }
}
