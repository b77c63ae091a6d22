    // In main(), just before the first light, once Babylon has read the maps of its roughness and of its coat.
#ifdef LUSTRA_FINISHED
    lustraFinishRoughen = 0.0;
    lustraFinishCoat = vec4(0.0, 0.0, 1.0, 0.0);
    lustraFinishNormal = lustraMeshNormal;
    lustraFinishUp = vec3(0.0, 1.0, 0.0);
#endif

#ifdef LUSTRA_RECOLORS
    lustraFinishColor = lustraTint;
    lustraTint = vec3(1.0, 1.0, 1.0);
#endif

#ifdef LUSTRA_TAKES_ROUGHNESS
    lustraFinishRoughen = reflectivityOut.roughness * reflectivityOut.roughness;
#endif

#ifdef LUSTRA_IS_COATED
    lustraFinishCoat = vec4(clearcoatOut.clearCoatIntensity, clearcoatOut.clearCoatRoughness, lustraCoat);

    // On the back of a two-sided surface, Babylon turns the coat's normal about twice.
    lustraFinishNormal = clearcoatOut.clearCoatNormalW * lustraMirror;
    lustraFinishNormal *= 2.0 * step(0.0, dot(lustraFinishNormal, lustraNormal)) - 1.0;

    // Its own coat would dim each light a second time.
    clearcoatOut.clearCoatIntensity = 0.0;
#endif

#ifdef LUSTRA_SPARKLES
    vec3 lustraPlace = vLustraPlace * lustraMirror / lustraFlakes.y;
    lustraFinishFlakes = vec4(lustraPlace, max(length(dFdx(lustraPlace)), length(dFdy(lustraPlace))));
    lustraFinishSparkle = lustraFlakes.x;
#if defined(LUSTRA_HAS_SPARKLE_MAP) && defined(UV1)
    vec3 lustraSparkleUv = lustraSparkleTransform * vec3(vLustraUv, 1.0);
    lustraFinishSparkle *= texture(lustraSparkleMap, lustraSparkleUv.xy).r;
#endif
#endif
