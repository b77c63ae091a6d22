#version 300 es
#define HAS_GRAIN {{HAS_GRAIN}}
precision highp float;

{{FUNCTIONS}}
uniform highp {{SAMPLER}} sphereSet;
uniform bool isOrthographic;

// In view space. With w = 0, xyz points toward a distant light; with w = 1, it is a point light's position.
uniform vec4 lights[8];
uniform vec3 intensities[8];
uniform int lightCount;

in vec3 viewPosition, viewNormal;

#if HAS_GRAIN
in vec4 viewTangent;
in vec2 mapUv;

// In radians. Define DIRECTION_MAP to turn the grain by a texture too.
uniform float rotation;
#ifdef DIRECTION_MAP
uniform sampler2D directionMap;
#define DIRECTION (2.0 * texture(directionMap, mapUv).rg - 1.0)
#else
#define DIRECTION vec2(1.0, 0.0)
#endif
#endif

// Linear: tone-map it and encode it as sRGB before it is shown.
out vec4 color;

void main()
{
    vec3 normal = normalize(viewNormal), view = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-viewPosition);
#if HAS_GRAIN
    vec4 fromUv = lustraUvTangent(normal, viewPosition, mapUv);
    vec3 tangent = lustraGrain(normal, length(viewTangent.xyz) > 0.0 ? viewTangent : fromUv, DIRECTION, rotation);
#endif

    // How far the normal turns across the pixel. Only a classic set takes it, to pick a mipmap.
    float spread = min(length(dFdx(normal)), length(dFdy(normal)));
    color = vec4(0.0, 0.0, 0.0, 1.0);
    for (int i = 0; i < lightCount; i++)
    {
        vec3 toLight = lights[i].xyz - viewPosition * lights[i].w;
        float falloff = lights[i].w > 0.0 ? 1.0 / dot(toLight, toLight) : 1.0;
        vec3 shade = lustraShade(sphereSet, {{FRAME}}, normalize(toLight), view{{SPREAD}});
        color.rgb += intensities[i] * falloff * shade;
    }
    color.rgb += lustraUnderSky(sphereSet, {{WORLD_FRAME}}, mat3(viewToWorld) * view, 0.0);
}
