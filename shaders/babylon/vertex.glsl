    // At the end of main().
#if defined(LUSTRA_HAS_GRAIN) && defined(TANGENT)
    mat3 lustraWorld = mat3(finalWorld[0].xyz, finalWorld[1].xyz, finalWorld[2].xyz);
    vLustraTangent = vec4(lustraWorld * tangentUpdated.xyz, tangentUpdated.w * sign(determinant(lustraWorld)));
#endif
#if defined(LUSTRA_NEEDS_UV) && defined(UV1)
    vLustraUv = uvUpdated;
#endif
