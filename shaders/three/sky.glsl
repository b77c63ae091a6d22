// In main(), after three's own lamps.
reflectedLight.indirectDiffuse += material.diffuseColor
    * LUSTRA_ENVIRONMENT(geometryNormal, lustraTangent, lustraFacing(geometryNormal, geometryViewDir));

// From 0.188, occlusion lets light bounce in crevices by this colour.
#ifdef USE_AOMAP
material.diffuseContribution = material.diffuseColor * lustraAlbedo(geometryNormal, lustraTangent, geometryViewDir);
#endif
