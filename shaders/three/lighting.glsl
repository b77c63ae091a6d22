// Takes the place of three's physical shading.
uniform float lustraRotation;

#if defined(USE_ENVMAP) && (defined(ENVMAP_TYPE_PMREM) || defined(ENVMAP_TYPE_CUBE_UV))
#define LUSTRA_HAS_SKY
#endif

vec3 lustraPrefiltered(vec3 direction, float roughness)
{
#if defined(LUSTRA_HAS_SKY) && defined(ENVMAP_TYPE_CUBE_UV)
    return textureCubeUV(envMap, direction, roughness).rgb;
#elif defined(LUSTRA_HAS_SKY)
    return textureLod(envMap, direction, roughnessToMip(roughness)).rgb;
#else
    return vec3(0.0);
#endif
}

{{PROGRAM}}

vec3 lustraSky(vec3 normal, vec3 tangent, vec3 view)
{
#ifdef LUSTRA_HAS_SKY
    mat3 toMap = envMapRotation * transpose(mat3(viewMatrix));
    return lustraEnvironment(normalize(toMap * normal), normalize(toMap * tangent), normalize(toMap * view))
        * envMapIntensity;
#else
    return vec3(0.0);
#endif
}

// In three, white Lambert is 1 under an intensity of pi.
vec3 lustraDirect(IncidentLight light, vec3 meshNormal, vec3 normal, vec3 tangent, vec3 view)
{
#ifdef LUSTRA_KEEPS_TERMINATOR
    light.color *= step(0.0, dot(meshNormal, light.direction));
#endif
    return light.color * RECIPROCAL_PI * lustraEval(normal, tangent, light.direction, lustraFacing(normal, view));
}

// The viewer puts an estimate of its own here.
#ifndef LUSTRA_ENVIRONMENT
#define LUSTRA_ENVIRONMENT lustraSky
#endif

// Three expands these in main(), between surface.glsl and sky.glsl.
#define getIBLIrradiance(normal) vec3(0.0)
#undef RE_Direct
#undef RE_Direct_RectArea
#undef RE_IndirectDiffuse
#undef RE_IndirectSpecular
#define RE_Direct(light, at, normal, view, coat, surface, result) \
    result.directDiffuse += surface.diffuseColor * lustraDirect(light, nonPerturbedNormal, normal, lustraTangent, view)
#define RE_IndirectDiffuse(ambient, at, normal, view, coat, surface, result) \
    result.indirectDiffuse += surface.diffuseColor * ambient * RECIPROCAL_PI * lustraAlbedo(normal, lustraTangent, view)
