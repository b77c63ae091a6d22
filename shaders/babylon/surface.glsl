// In main(), before the lights. Babylon goes on to dim the albedo by its own highlight, so the tint is taken now.
vec3 lustraTint = surfaceAlbedo;
lustraNormal = normalW * lustraMirror;
lustraView = lustraFacing(lustraNormal, mix(viewDirectionW, lustraCamera.xyz, lustraCamera.w) * lustraMirror);
lustraTangent = vec3(1.0, 0.0, 0.0);
#ifdef LUSTRA_HAS_GRAIN
vec4 lustraMeshTangent = vec4(0.0);
#if defined(TANGENT)
lustraMeshTangent = vLustraTangent * vec4(lustraMirror, lustraMirror.z);
#elif defined(UV1)
lustraMeshTangent = lustraUvTangent(geometricNormalW * lustraMirror, vPositionW * lustraMirror, vLustraTangent.xy);
#endif
lustraTangent = lustraGrain(lustraNormal, lustraMeshTangent, vec2(1.0, 0.0), lustraRotation);
#endif
