// In main(), once the normal is known. Three declares the anisotropy's varyings and map.
#ifdef LUSTRA_HAS_MAPS
lustraReadMaps(vUv);
#endif

#if defined(LUSTRA_TANGENT)
vec3 lustraTangent = LUSTRA_TANGENT;
#elif defined(USE_ANISOTROPY)
#ifdef USE_TANGENT
vec4 lustraMeshTangent = vec4(vTangent, dot(cross(nonPerturbedNormal, vTangent), vBitangent));
#else
vec4 lustraMeshTangent = lustraUvTangent(nonPerturbedNormal, -vViewPosition, vUv);
#endif

// A mesh with neither tangents nor coordinates gets circles about the vertical, as in Lustra's renderer.
if (!(dot(lustraMeshTangent.xyz, lustraMeshTangent.xyz) > 1e-8))
{
    lustraMeshTangent = vec4(cross(viewMatrix[1].xyz, nonPerturbedNormal), 1.0);
}

#ifdef USE_ANISOTROPYMAP
vec2 lustraDirection = 2.0 * texture(anisotropyMap, vAnisotropyMapUv).rg - 1.0;
#else
vec2 lustraDirection = vec2(1.0, 0.0);
#endif
vec3 lustraTangent = lustraGrain(normal, lustraMeshTangent, lustraDirection, lustraRotation);
#else
vec3 lustraTangent = vec3(1.0, 0.0, 0.0);
#endif
