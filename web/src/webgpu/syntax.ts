import GLSLDecoder from 'three/addons/transpiler/GLSLDecoder.js';

/** The parts of three's syntax tree for GLSL that our shaders use. Its own declarations leave them out. */
export type Syntax =
    | { isNumber: true; type: string; value: string }
    | { isAccessor: true; property: string }
    | { isAccessorElements: true; object: Syntax; elements: { isStaticElement?: true; value: Syntax }[] }
    | { isUnary: true; type: string; expression: Syntax }
    | { isOperator: true; type: string; left: Syntax; right: Syntax }
    | { isTernary: true; cond: Syntax; left: Syntax; right: Syntax }
    | { isFunctionCall: true; name: string; params: Syntax[] }
    | { isConditional: true; cond: Syntax; body: Syntax[] }
    | { isFor: true; initialization: Syntax; condition: Syntax; afterthought: Syntax; body: Syntax[] }
    | { isReturn: true; value: Syntax }
    | { isComment: true }
    | Declaration
    | Definition;

export interface Declaration {
    isVariableDeclaration: true;
    type: string;
    name: string;
    immutable: boolean;
    value: Syntax | null;
    next: Declaration | null;
}

export interface Definition {
    isFunctionDeclaration: true;
    name: string;
    params: { name: string; qualifier: string | null }[];
    body: Syntax[];
}

/** The caller supplies the uniforms by name, so their declarations are dropped. */
export function parse(glsl: string): Syntax[] {
    const decoder = new GLSLDecoder() as unknown as { parse(source: string): { body: Syntax[] } };
    return decoder.parse(glsl.replace(/^uniform .*/gm, '').replaceAll('highp ', '')).body;
}
