// Takes the place of three's physical shading.
uniform float lustraRotation, lustraAntialias;

// Of the slopes within this pixel.
float lustraVariance = 0.0;

{{ATLAS}}

vec3 lustraPrefiltered(vec3 direction, float roughness)
{
    roughness = lustraWidened(roughness, lustraVariance);
#if !defined(USE_ENVMAP)
    return vec3(0.0);
#elif defined(LUSTRA_OWN_SKY)
    return lustraAtlas(direction, roughness);
#elif defined(ENVMAP_TYPE_CUBE_UV)
    return textureCubeUV(envMap, direction, roughness).rgb;
#else
    return textureLod(envMap, direction, roughnessToMip(roughness)).rgb;
#endif
}

{{PROGRAM}}

vec3 lustraSky(vec3 normal, vec3 tangent, vec3 view)
{
#ifdef USE_ENVMAP
    mat3 toMap = envMapRotation * transpose(mat3(viewMatrix));
    normal = normalize(toMap * normal);
    tangent = normalize(toMap * tangent);
    view = normalize(toMap * view);
#ifdef LUSTRA_FINISHED
    lustraFinishNormal = normalize(toMap * lustraFinishNormal);
    lustraFinishUp = normalize(toMap * lustraFinishUp);
#endif
#ifdef LUSTRA_OWN_SKY
    return envMapIntensity * lustraSkyLight(normal, tangent, view, lustraVariance);
#else
    return envMapIntensity * lustraEnvironment(normal, tangent, view);
#endif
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
    float cosine = lustraSoftCosine(dot(normal, light.direction), lustraVariance);
    return light.color * RECIPROCAL_PI
        * lustraEvalBlurred(normal, tangent, light.direction, lustraFacing(normal, view), lustraVariance, cosine);
}

// The viewer puts an estimate of its own here.
#ifndef LUSTRA_ENVIRONMENT
#define LUSTRA_ENVIRONMENT lustraSky
#endif

// Three expands these in main(), after surface.glsl.
#define getIBLIrradiance(normal) vec3(0.0)
#undef RE_Direct
#undef RE_Direct_RectArea
#undef RE_IndirectDiffuse
#undef RE_IndirectSpecular
#define RE_Direct(light, at, normal, view, coat, surface, result) \
    result.directDiffuse += surface.diffuseColor * lustraDirect(light, nonPerturbedNormal, normal, lustraTangent, view)
#define RE_Direct_RectArea(light, at, normal, view, coat, surface, result) \
    result.directDiffuse += surface.diffuseColor * light.color * lustraRectangle(normal, lustraTangent, \
        lustraFacing(normal, view), light.position - at, light.halfWidth, light.halfHeight, lustraVariance)
#define RE_IndirectDiffuse(ambient, at, normal, view, coat, surface, result) \
    result.indirectDiffuse += surface.diffuseColor * ambient * RECIPROCAL_PI * lustraAlbedo(normal, lustraTangent, view)
