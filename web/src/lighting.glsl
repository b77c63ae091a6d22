// Takes the place of three's physical shading. lustraReflect and the LUSTRA_ sizes are defined above.

// A row for each view angle: the albedo, its Lambertian part, and then two texels for each patch of the rest.
uniform highp sampler2D lustraLobes;

vec3 lustraLobeTexel(int column, float cosView)
{
    float row = sqrt(saturate(1.0 - cosView)) * float(LUSTRA_VIEWS - 1);
    return textureLod(lustraLobes, (vec2(column, row) + 0.5) / vec2(textureSize(lustraLobes, 0)), 0.0).rgb;
}

// A smoothed or mapped normal may face away from the viewer, where a BRDF has no value. The view is lifted to its horizon.
vec3 lustraFacing(vec3 normal, vec3 view)
{
    return normalize(view + normal * max(1e-3 - dot(normal, view), 0.0));
}

#if defined(USE_ENVMAP) && defined(ENVMAP_TYPE_PMREM)

// Each patch of the BRDF is one look-up of the environment, blurred to the patch's width.
vec3 lustraEnvironment(vec3 normal, vec3 view)
{
    float cosView = dot(normal, view);
    vec3 side = cross(normal, view);
    side = normalize(dot(side, side) > 1e-10 ? side : cross(normal, abs(normal.x) < 0.9 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0)));
    mat3 toMap = envMapRotation * transpose(mat3(viewMatrix)) * mat3(cross(side, normal), side, normal);
    vec3 toViewer = vec3(sqrt(saturate(1.0 - cosView * cosView)), 0.0, cosView);

    vec3 sum = lustraLobeTexel(1, cosView) * textureLod(envMap, toMap[2], ENVMAP_MAX_LOD).rgb;
    for (int column = 2; column < 2 + 2 * LUSTRA_PATCHES; column += 2)
    {
        vec3 place = lustraLobeTexel(column + 1, cosView);
        vec3 light = reflect(-toViewer, vec3(place.xy, sqrt(saturate(1.0 - dot(place.xy, place.xy)))));
        float level = roughnessToMip(place.z);
        vec3 bothSides = textureLod(envMap, toMap * light, level).rgb + textureLod(envMap, toMap * (light * vec3(1.0, -1.0, 1.0)), level).rgb;
        sum += 0.5 * bothSides * lustraLobeTexel(column, cosView);
    }

    return max(sum, 0.0) * envMapIntensity;
}

#else

vec3 lustraEnvironment(vec3 normal, vec3 view)
{
    return vec3(0.0);
}

#endif

// In three, white Lambert is 1 under an intensity of pi.
vec3 lustraDirect(IncidentLight light, vec3 normal, vec3 view)
{
    return light.color * RECIPROCAL_PI * lustraReflect(normal, light.direction, lustraFacing(normal, view));
}

// The viewer puts an estimate of its own here.
#ifndef LUSTRA_ENVIRONMENT
#define LUSTRA_ENVIRONMENT lustraEnvironment
#endif

#undef RE_Direct
#undef RE_Direct_RectArea
#undef RE_IndirectDiffuse
#undef RE_IndirectSpecular
#define RE_Direct(light, at, normal, view, coat, surface, result) result.directDiffuse += surface.diffuseColor * lustraDirect(light, normal, view)
#define RE_IndirectDiffuse(ambient, at, normal, view, coat, surface, result) result.indirectDiffuse += surface.diffuseColor * ambient * RECIPROCAL_PI * lustraLobeTexel(0, dot(normal, view))
#define RE_IndirectSpecular(sharp, blurred, coated, at, normal, view, coat, surface, result) result.indirectDiffuse += surface.diffuseColor * LUSTRA_ENVIRONMENT(normal, lustraFacing(normal, view))
