    // In main(), before the lights. Babylon goes on to dim the albedo by its own highlight, so the tint is taken now.
    vec3 lustraTint = surfaceAlbedo;
    lustraNormal = normalW * lustraMirror;
    lustraMeshNormal = geometricNormalW * lustraMirror;
    lustraPosition = vPositionW * lustraMirror;
    lustraView = lustraFacing(lustraNormal, mix(viewDirectionW, lustraCamera.xyz, lustraCamera.w) * lustraMirror);

#if defined(LUSTRA_HAS_MASK) && defined(UV1)
    lustraReadMaps(vLustraUv);
#elif defined(LUSTRA_HAS_MASK)
    lustraReadMaps(vec2(0.0, 0.0));
#endif

    lustraVariance = lustraPixelVariance(lustraNormal);
#if defined(BUMP) && !defined(OBJECTSPACE_NORMALMAP)
    vec3 lustraBump = 2.0 * texture(bumpSampler, vBumpUV + uvOffset).rgb - 1.0;
    lustraVariance += lustraMapVariance(lustraBump, vBumpInfos.yy, vBumpUV * vec2(textureSize(bumpSampler, 0)));
#endif
    lustraVariance *= lustraAntialias;

    lustraTangent = vec3(1.0, 0.0, 0.0);
#ifdef LUSTRA_HAS_GRAIN
    vec4 lustraMeshTangent = vec4(0.0, 0.0, 0.0, 0.0);
#if defined(TANGENT)
    lustraMeshTangent = vLustraTangent * vec4(lustraMirror, lustraMirror.z);
#elif defined(UV1) && defined(LUSTRA_V_RUNS_DOWN)
    lustraMeshTangent = lustraUvTangent(lustraMeshNormal, lustraPosition, vLustraUv * vec2(1.0, -1.0));
#elif defined(UV1)
    lustraMeshTangent = lustraUvTangent(lustraMeshNormal, lustraPosition, vLustraUv);
#endif
    lustraTangent = lustraGrain(lustraNormal, lustraMeshTangent, vec2(1.0, 0.0), lustraRotation);
#endif
