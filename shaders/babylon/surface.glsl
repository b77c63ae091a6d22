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

    lustraVariance = lustraPixelVariance(lustraChangingNormal(lustraMeshNormal, lustraNormal));
#if defined(BUMP) && !defined(OBJECTSPACE_NORMALMAP)
    vec2 lustraSize = vec2(textureSize(bumpSampler, 0));
    vec2 lustraTexel = floor((vBumpUV + uvOffset) * lustraSize) + 0.5;
    vec3 lustraBump = lustraMapMean(
        2.0 * texture(bumpSampler, vBumpUV + uvOffset).rgb - 1.0,
        2.0 * textureLod(bumpSampler, lustraTexel / lustraSize, 0.0).rgb - 1.0,
        2.0 * textureLod(bumpSampler, (lustraTexel + vec2(2.0, 1.0)) / lustraSize, 0.0).rgb - 1.0,
        2.0 * textureLod(bumpSampler, (lustraTexel + vec2(-1.0, 2.0)) / lustraSize, 0.0).rgb - 1.0);
    lustraVariance += lustraMapVariance(lustraBump, vBumpInfos.yy, vBumpUV * lustraSize);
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
