export type Point = [x: number, y: number, z: number];

/** Triangles in the scene's own units, as they stand. Without indices, each three points are one. */
export interface Surface {
    points: Float32Array;
    indices?: ArrayLike<number>;
}

/** A square on the floor, with RGBA bytes in rows that run along x, from the least z on. */
export interface Shadow {
    center: Point;
    width: number;
    side: number;
    pixels: Uint8Array<ArrayBuffer>;
}

/** One picture to draw. The studio is turned about the vertical by `turn`, so that its lights follow the camera. */
export interface View {
    width: number;
    height: number;
    eye: Point;
    target: Point;
    turn: number;

    /** From top to bottom, in radians. */
    fieldOfView: number;
    near: number;
    far: number;
}

/** What the page asks of an engine that has loaded the product. Its space is glTF's. */
export interface Stage {
    variants: string[];
    surfaces(): Iterable<Surface>;
    addShadow(shadow: Shadow): void;

    /** Gives the product a variant's materials, or its default ones, and waits until they can be drawn. */
    select(variant: string | null): Promise<void>;
    draw(view: View): void;
}
