// In main(), after surface.glsl. Three declares the maps that it knows, and bends the coat's normal.
lustraFinishRoughen = roughnessFactor * roughnessFactor;
lustraFinishCoat = lustraCoat;
lustraFinishNormal = nonPerturbedNormal;
lustraFinishUp = viewMatrix[1].xyz;

#ifdef LUSTRA_RECOLORS
lustraFinishColor = diffuseColor.rgb;
material.diffuseColor = vec3(1.0);
#endif

#ifdef USE_CLEARCOATMAP
lustraFinishCoat.x *= texture(clearcoatMap, vClearcoatMapUv).r;
#endif

#ifdef USE_CLEARCOAT_ROUGHNESSMAP
lustraFinishCoat.y *= texture(clearcoatRoughnessMap, vClearcoatRoughnessMapUv).g;
#endif

#ifdef USE_CLEARCOAT_NORMALMAP
lustraFinishNormal = clearcoatNormal;
#endif

#ifdef LUSTRA_SPARKLES
lustraFinishSparkle = lustraFlakes.x;
lustraFinishFlakes = vec4(vLustraPlace, max(length(dFdx(vLustraPlace)), length(dFdy(vLustraPlace)))) / lustraFlakes.y;
#endif

#ifdef LUSTRA_SPARKLE_MAP
lustraFinishSparkle *= texture(lustraSparkleMap, (lustraSparkleTransform * vec3(vUv, 1.0)).xy).r;
#endif
