// The coat is as in coat.glsl, and the flakes are their strength and their size.
uniform vec4 lustraCoat;
uniform vec2 lustraFlakes;

#ifdef LUSTRA_SPARKLES
varying vec3 vLustraPlace;
#endif

#ifdef LUSTRA_SPARKLE_MAP
uniform sampler2D lustraSparkleMap;
uniform mat3 lustraSparkleTransform;
#endif
