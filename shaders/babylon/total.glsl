    // In main(), in place of Babylon's diffuse and glossy terms. Its coat, sheen and emission are added as ever.
#ifndef UNLIT
    finalDiffuse = diffuseBase * lustraTint * vLightingIntensity.x * ambientOcclusionForDirectDiffuse;
    finalAmbient = lustraSpread(vAmbientColor) * lustraTint * aoOut.ambientOcclusionColor;
#ifdef REFLECTION
    finalRadianceScaled = vec3(0.0, 0.0, 0.0);
    finalIrradiance = lustraSky() * vReflectionInfos.x * vReflectionColor.rgb * vLightingIntensity.z * lustraTint
        * aoOut.ambientOcclusionColor;
#endif
#endif
