#version 300 es
#define HAS_GRAIN {{HAS_GRAIN}}

uniform mat4 modelView, projection;
in vec3 position, normal;
out vec3 viewPosition, viewNormal;

#if HAS_GRAIN
// Either may be left unbound. Tangents are as glTF has them, and v points up the image.
in vec4 tangent;
in vec2 uv;
out vec4 viewTangent;
out vec2 mapUv;
#endif

void main()
{
    viewPosition = (modelView * vec4(position, 1.0)).xyz;

    // Right for rotations and even scales. Otherwise use the inverse transpose.
    viewNormal = mat3(modelView) * normal;
#if HAS_GRAIN
    viewTangent = vec4(mat3(modelView) * tangent.xyz, tangent.w);
    mapUv = uv;
#endif
    gl_Position = projection * vec4(viewPosition, 1.0);
}
