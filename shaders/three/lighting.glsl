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

vec3 lustraOwnTexel(sampler2D map, vec2 place, vec2 size)
{
    return 2.0 * textureLod(map, (floor(place) + 0.5) / size, 0.0).rgb - 1.0;
}

// The variance of a normal map's slopes within this pixel. One look-up blurs over two pixels or more, so each quarter
// of the pixel is read apart. The sharpening is what to add to three's mapped normal, in tangent space.
float lustraBumps(sampler2D map, vec2 uv, vec2 scale, out vec3 sharpening)
{
    vec2 across = 0.25 * dFdx(uv), down = 0.25 * dFdy(uv);
    vec3 slopes = vec3(scale, 1.0), mean = vec3(0.0);
    float meanLength = 0.0;
    for (int i = 0; i < 4; i++)
    {
        vec2 place = uv + (i < 2 ? across : -across) + (i % 2 == 0 ? down : -down);
        vec3 texel = 2.0 * textureGrad(map, place, 2.0 * across, 2.0 * down).rgb - 1.0;
        mean += 0.25 * normalize(texel * slopes);
        meanLength += 0.25 * length(texel);
    }

    sharpening = normalize(mean) - normalize((2.0 * texture(map, uv).rgb - 1.0) * slopes);
    vec2 size = vec2(textureSize(map, 0)), place = uv * size;
    vec3 withinQuarters = lustraMapMean(vec3(0.0, 0.0, meanLength), lustraOwnTexel(map, place, size),
        lustraOwnTexel(map, place + vec2(2.0, 1.0), size), lustraOwnTexel(map, place + vec2(-1.0, 2.0), size));
    return clamp(1.0 - length(mean), 0.0, 0.09) + lustraMapVariance(withinQuarters, scale, 0.5 * place);
}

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
