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
