// In main(), after three's own lamps.
#ifdef LUSTRA_FINISHED
vec3 lustraViewedCoat = lustraFinishNormal;
#endif

reflectedLight.indirectDiffuse += material.diffuseColor
    * LUSTRA_ENVIRONMENT(geometryNormal, lustraTangent, lustraFacing(geometryNormal, geometryViewDir));

// The sky turned it into the map's space, and ambient light is still to come.
#ifdef LUSTRA_FINISHED
lustraFinishNormal = lustraViewedCoat;
#endif

// From 0.188, occlusion lets light bounce in crevices by this colour.
#ifdef USE_AOMAP
material.diffuseContribution = material.diffuseColor * lustraAlbedo(geometryNormal, lustraTangent, geometryViewDir);
#endif
