// In main(), once the normal is known. Three declares the anisotropy's varyings and map.
#ifdef LUSTRA_HAS_MAPS
lustraReadMaps(vUv);
#endif

#if defined(USE_NORMALMAP_TANGENTSPACE) && !defined(USE_PACKED_NORMALMAP)
vec3 lustraSharpening;
lustraVariance = lustraPixelVariance(nonPerturbedNormal)
    + lustraBumps(normalMap, vNormalMapUv, normalScale, lustraSharpening);
normal = normalize(normal + lustraAntialias * (tbn * lustraSharpening));
#else
lustraVariance = lustraPixelVariance(lustraChangingNormal(nonPerturbedNormal, normal));
#endif
lustraVariance *= lustraAntialias;

// The viewer names a tangent of its own as LUSTRA_TANGENT.
#if defined(LUSTRA_TANGENT) || defined(USE_ANISOTROPY)
#if defined(LUSTRA_TANGENT)
vec4 lustraMeshTangent = vec4(LUSTRA_TANGENT, 1.0);
#elif defined(USE_TANGENT)
vec4 lustraMeshTangent = vec4(vTangent, dot(cross(nonPerturbedNormal, vTangent), vBitangent));
#else
vec4 lustraMeshTangent = lustraUvTangent(nonPerturbedNormal, -vViewPosition, vUv);
#endif
lustraMeshTangent = lustraGrainOrCircles(nonPerturbedNormal, lustraMeshTangent, viewMatrix[1].xyz);

#ifdef USE_ANISOTROPYMAP
vec2 lustraDirection = 2.0 * texture(anisotropyMap, vAnisotropyMapUv).rg - 1.0;
#else
vec2 lustraDirection = vec2(1.0, 0.0);
#endif
vec3 lustraTangent = lustraGrain(normal, lustraMeshTangent, lustraDirection, lustraRotation);
#else
vec3 lustraTangent = vec3(1.0, 0.0, 0.0);
#endif
