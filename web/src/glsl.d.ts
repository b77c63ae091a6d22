declare module '*.glsl' {
    const source: string;
    export default source;
}

declare module '*.frag' {
    const source: string;
    export default source;
}

declare module 'lustra:nodes' {
    const translations: Map<string, (linker: object) => void>;
    export default translations;
}

declare module 'lustra:wgsl' {
    const translations: Map<string, string>;
    export default translations;
}
