    // At the end of main().
#if defined(LUSTRA_HAS_GRAIN) && defined(TANGENT)
    mat3 lustraWorld = mat3(finalWorld[0].xyz, finalWorld[1].xyz, finalWorld[2].xyz);
    vLustraTangent = vec4(lustraWorld * tangentUpdated.xyz, tangentUpdated.w * sign(determinant(lustraWorld)));
#endif
#if defined(LUSTRA_NEEDS_UV) && defined(UV1)
    vLustraUv = uvUpdated;
#endif

    // Flakes stay where they are on the mesh at rest, and keep their size as it is scaled. So bones are left out.
#ifdef LUSTRA_SPARKLES
#ifdef INSTANCES
    mat3 lustraScaling = mat3(world0.xyz, world1.xyz, world2.xyz);
#ifdef THIN_INSTANCES
    lustraScaling = mat3(world[0].xyz, world[1].xyz, world[2].xyz) * lustraScaling;
#endif
#else
    mat3 lustraScaling = mat3(world[0].xyz, world[1].xyz, world[2].xyz);
#endif
#ifdef USE_VERTEX_PULLING
    vec3 lustraRest = positionUpdated;
#else
    vec3 lustraRest = position;
#endif
    vLustraPlace = lustraRest * vec3(length(lustraScaling[0]), length(lustraScaling[1]), length(lustraScaling[2]));
#endif
