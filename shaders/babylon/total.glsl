    // In main(), in place of Babylon's diffuse, glossy and coat terms. Its sheen and emission are added as ever.
#ifndef UNLIT
    finalDiffuse = diffuseBase * lustraTint * vLightingIntensity.x * ambientOcclusionForDirectDiffuse;
    finalAmbient = lustraSpread(vAmbientColor) * lustraTint * aoOut.ambientOcclusionColor;
#ifdef LUSTRA_IS_COATED
    finalClearCoatScaled = vec3(0.0, 0.0, 0.0);
#endif
#if defined(LUSTRA_IS_COATED) && defined(REFLECTION)
    clearcoatOut.finalClearCoatRadianceScaled = vec3(0.0, 0.0, 0.0);
#endif
#ifdef REFLECTION
    finalRadianceScaled = vec3(0.0, 0.0, 0.0);
    finalIrradiance = lustraSky() * vReflectionInfos.x * vReflectionColor.rgb * vLightingIntensity.z * lustraTint
        * aoOut.ambientOcclusionColor;
#endif
#endif
