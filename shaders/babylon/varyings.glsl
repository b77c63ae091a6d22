#if defined(LUSTRA_HAS_GRAIN) && defined(TANGENT)
varying vec4 vLustraTangent;
#endif
#if defined(LUSTRA_NEEDS_UV) && defined(UV1)
varying vec2 vLustraUv;
#endif
#ifdef LUSTRA_SPARKLES
varying vec3 vLustraPlace;
#endif
