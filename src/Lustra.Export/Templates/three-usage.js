{{IMPORT}}import * as THREE from 'three';
{{LOAD_MAP}}
{{BEFORE}}
mesh.material = new {{TYPE}}({
    {{FIELD}},
});
