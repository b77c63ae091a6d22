import {
    Color,
    DoubleSide,
    Raycaster,
    Scene,
    Texture,
    Vector2,
    type Camera,
    type Light,
    type Material,
    type Mesh,
    type MeshPhysicalMaterial,
    type MeshStandardMaterial,
    type WebGLRenderer,
} from 'three';
import type { GLTF } from 'three/addons/loaders/GLTFLoader.js';
import { selectVariant, variantNames } from '../../src/index.js';
import { ShadingMaterial } from '../../src/ShadingMaterial.js';
import type { MaterialRef } from '../api.js';
import type { Skydome } from '../Skydome.js';
import type { Choice, Part } from './Design.js';
import { fitInUnitSphere } from './framing.js';
import { Outline } from './Outline.js';
import { PartMaterial } from './PartMaterial.js';
import { choiceOf, isIn, piecesOf, type Piece } from './Piece.js';
import type { Look } from './Wardrobe.js';

type LookOf = (subject: MaterialRef) => Look | undefined;

const BACKDROP = new Color(0x2a2c31);

/** A product on the stage: the file's scene in its own materials, with the chosen ones put over them. */
export class ProductView {
    readonly root = new Scene();
    readonly #outline = new Outline(this.root);
    readonly #pieces: Piece[];
    readonly #scale: number;

    // What is drawn for each of the file's materials, and for each part that is assigned over one.
    readonly #materials = new Map<string, Material>();
    readonly #worn = new Map<Piece, Choice | undefined>();
    #ownVariant = -1;

    constructor(
        readonly gltf: GLTF,
        parts: Part[],
    ) {
        this.#pieces = piecesOf(gltf, parts, variantNames(gltf));
        this.root.add(gltf.scene);
        this.#scale = fitInUnitSphere(
            this.root,
            this.#pieces.map(({ mesh }) => mesh),
        );

        // The viewer's own lights are the only ones.
        gltf.scene.traverse((object) => (object as Light).isLight && object.layers.disableAll());
    }

    /** Glass needs one in the scene, as three would show it against white. */
    get backdrop(): Color | undefined {
        return this.#pieces.some(({ mesh }) => isGlass(mesh.material as Material)) ? BACKDROP : undefined;
    }

    /** Shows a variant, or for null the default, with its choices. One whose look is not here yet is passed over. */
    async dress(variant: string | null, choices: Choice[], lookOf: LookOf): Promise<void> {
        const index = variant === null ? -1 : variantNames(this.gltf).indexOf(variant);
        if (index !== this.#ownVariant) {
            this.#pieces.forEach((piece) => (piece.mesh.material = piece.own));
            await selectVariant(this.gltf, index < 0 ? null : variant);
            this.#pieces.forEach((piece) => (piece.own = piece.mesh.material as MeshStandardMaterial));
            this.#ownVariant = index;
        }

        for (const piece of this.#pieces) {
            const { mesh, own } = piece;
            const choice = choiceOf(piece, variant, choices);
            this.#worn.set(piece, choice);
            const look = choice && lookOf(choice.subject);
            mesh.material = look ? this.#assigned(piece, choice, look) : this.#shown(own);
            mesh.material.shadowSide = DoubleSide;
            mesh.castShadow = !mesh.material.transparent && !isGlass(mesh.material);
            mesh.receiveShadow = true;
        }
    }

    /** Outlines a part; for null, all that no choice names. */
    select(part: string | null | undefined): void {
        this.#outline.select(this.#meshesOf(part));
    }

    hasUvs(part: string | null | undefined): boolean {
        return this.#meshesOf(part).every(({ geometry }) => geometry.hasAttribute('uv'));
    }

    overlap(first: string | null, second: string | null): boolean {
        return this.#pieces.some((piece) => isIn(piece, first) && isIn(piece, second));
    }

    /** The part under a point of the picture: the one whose choice shows there, its material, or its smallest node. */
    partAt(x: number, y: number, camera: Camera): Part | undefined {
        const rays = new Raycaster();
        rays.setFromCamera(new Vector2(x, y), camera);
        const meshes = this.#pieces.map(({ mesh }) => mesh);
        const nearest = rays.intersectObjects(meshes, false).at(0);
        const piece = this.#pieces.find(({ mesh }) => mesh === nearest?.object);
        const parts = piece?.parts.toSorted((a, b) => a.primitives.length - b.primitives.length) ?? [];
        const names = piece ? [this.#worn.get(piece)?.part, piece.materials.get(null)] : [];
        return names.flatMap((name) => parts.filter((part) => part.name === name)).at(0) ?? parts.at(0);
    }

    prepare(_scene: Scene, { radiance }: Skydome): void {
        this.#materials.forEach((material) => material instanceof PartMaterial && (material.sky = radiance));
    }

    drawOutline(renderer: WebGLRenderer, camera: Camera, hasMoved: boolean): void {
        this.#outline.draw(renderer, camera, hasMoved);
    }

    dispose(): void {
        this.#outline.dispose();
        this.#pieces.forEach(({ mesh }) => mesh.geometry.dispose());
        for (const material of this.#materials.values()) {
            Object.values(material).forEach((value) => value instanceof Texture && value.dispose());
            (material as Partial<ShadingMaterial>).program?.dispose();
            material.dispose();
        }
    }

    #meshesOf(part: string | null | undefined): Mesh[] {
        const belongs = (piece: Piece): boolean => (part === null ? !this.#worn.get(piece)?.part : isIn(piece, part));
        return this.#pieces.filter(belongs).map(({ mesh }) => mesh);
    }

    // Lengths in a material are in the file's units.
    #shown(own: MeshStandardMaterial): Material {
        return this.#remembered(own.uuid, () => {
            if ('attenuationDistance' in own) {
                (own as MeshPhysicalMaterial).attenuationDistance *= this.#scale;
            }

            return own instanceof ShadingMaterial ? PartMaterial.like(own, this.#scale) : own;
        });
    }

    #assigned({ mesh: { geometry }, own }: Piece, { part }: Choice, look: Look): Material {
        const [hasNormals, hasTangents] = ['normal', 'tangent'].map((name) => geometry.hasAttribute(name));
        const key = JSON.stringify([own.uuid, part]);
        const material = this.#remembered(key, () => PartMaterial.over(own, hasNormals, hasTangents));
        material.wear(look);
        return material;
    }

    #remembered<T extends Material>(key: string, make: () => T): T {
        if (!this.#materials.has(key)) {
            this.#materials.set(key, make());
        }

        return this.#materials.get(key) as T;
    }
}

const isGlass = (material: Material): boolean => (material as MeshPhysicalMaterial).transmission > 0;
