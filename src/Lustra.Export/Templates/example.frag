#version 300 es
precision highp float;

SET_FUNCTIONS
uniform highp SET_SAMPLER sphereSet;
uniform bool isOrthographic;

// In view space. With w = 0, xyz points toward a distant light; with w = 1, it is a point light's position.
uniform vec4 lights[8];
uniform vec3 intensities[8];
uniform int lightCount;

in vec3 viewPosition, viewNormal;
SET_DECLARATIONS
// Linear: tone-map it and encode it as sRGB before it is shown.
out vec4 color;

void main()
{
    vec3 normal = normalize(viewNormal), view = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-viewPosition);
    SET_PREPARE
    color = vec4(0.0, 0.0, 0.0, 1.0);
    for (int i = 0; i < lightCount; i++)
    {
        vec3 toLight = lights[i].xyz - viewPosition * lights[i].w;
        float falloff = lights[i].w > 0.0 ? 1.0 / dot(toLight, toLight) : 1.0;
        vec3 shade = lustraShade(sphereSet, SET_FRAME, normalize(toLight), SET_LAST_ARGUMENTS);
        color.rgb += intensities[i] * falloff * shade;
    }
    SET_ENVIRONMENT
}
