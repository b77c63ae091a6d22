// The coat's index of refraction and its darkening; and the flakes' strength and their size.
#ifdef LUSTRA_IS_COATED
uniform vec2 lustraCoat;
#endif
#ifdef LUSTRA_SPARKLES
uniform vec2 lustraFlakes;
#endif
#ifdef LUSTRA_HAS_SPARKLE_MAP
uniform sampler2D lustraSparkleMap;
uniform mat3 lustraSparkleTransform;
#endif
