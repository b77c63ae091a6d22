// Lustra's space is right-handed, so each direction of a left-handed scene is mirrored on its way in and out.
#ifdef LUSTRA_LEFT_HANDED
const vec3 lustraMirror = vec3(1.0, 1.0, -1.0);
#else
const vec3 lustraMirror = vec3(1.0);
#endif

vec3 lustraNormal, lustraTangent, lustraView;

#if defined(REFLECTION) && defined(REFLECTIONMAP_3D)
#define LUSTRA_HAS_SKY
#endif

#ifdef LUSTRA_HAS_SKY
// Babylon's own look-up.
vec3 lustraBlurred(vec3 place, float roughness)
{
    vec3 levels = vReflectionMicrosurfaceInfos;
#ifdef LINEARSPECULARREFLECTION
    float level = getLinearLodFromRoughness(levels.x, roughness);
#else
    float level = getLodFromAlphaG(levels.x, roughness * roughness + 1e-5);
#endif
    vec4 radiance = textureLod(reflectionSampler, place, level * levels.y + levels.z);
#ifdef RGBDREFLECTION
    radiance.rgb = fromRGBD(radiance);
#endif
#ifdef GAMMAREFLECTION
    radiance.rgb = toLinearSpace(radiance.rgb);
#endif
    return radiance.rgb;
}

#ifdef USESPHERICALFROMREFLECTIONMAP
vec3 lustraEvenHarmonics(vec3 place)
{
    return 0.5 * (computeEnvironmentIrradiance(place) + computeEnvironmentIrradiance(-place));
}

// The widest blur is a cosine. Babylon's last levels are a few texels wide, so it comes from the spherical harmonics.
// Those end at band 2, and a cosine's next is band 4, at -1/24. The blur at roughness 0.553 keeps about 0.52 of band 2,
// where a cosine keeps 0.25; what is left of its even part is mostly band 4.
vec3 lustraWidest(vec3 place, vec3 blurred)
{
    vec3 mean = (lustraEvenHarmonics(vec3(1.0, 0.0, 0.0)) + lustraEvenHarmonics(vec3(0.0, 1.0, 0.0))
        + lustraEvenHarmonics(vec3(0.0, 0.0, 1.0))) / 3.0;
    vec3 even = 0.5 * (blurred + lustraBlurred(-place, 0.553));
    vec3 fourth = even - mix(mean, lustraEvenHarmonics(place), 0.52 / 0.25);
    return computeEnvironmentIrradiance(place) - 0.15 * fourth;
}
#endif

// A table is fitted for a prefiltered map of six levels, blended linearly. The second has the roughness 0.106, and the
// fifth 0.553. This imitates the blends outside those two; between them, Babylon's own prefilter is as good.
vec3 lustraLevels(vec3 place, float roughness)
{
    float level = 5.0 * roughness * (2.0 - roughness);
    if (level < 1.0)
    {
        return mix(lustraBlurred(place, 0.0), lustraBlurred(place, 0.106), level);
    }

#ifdef USESPHERICALFROMREFLECTIONMAP
    if (level > 4.0)
    {
        vec3 blurred = lustraBlurred(place, 0.553);
        return mix(blurred, lustraWidest(place, blurred), level - 4.0);
    }
#endif
    return lustraBlurred(place, roughness);
}
#endif

vec3 lustraPrefiltered(vec3 direction, float roughness)
{
#ifdef LUSTRA_HAS_SKY
    vec3 place = mat3(reflectionMatrix) * (direction * lustraMirror);
#ifdef INVERTCUBICMAP
    place.y = -place.y;
#endif
#ifdef REFLECTIONMAP_OPPOSITEZ
    place.z = -place.z;
#endif
    return lustraLevels(place, roughness) * vReflectionInfos.x * vReflectionColor.rgb;
#else
    return vec3(0.0);
#endif
}

{{PROGRAM}}

// In Babylon, white Lambert is 1 under an intensity of pi.
vec3 lustraLamp(preLightingInfo lamp, vec3 color)
{
    return color * (lamp.attenuation / PI) * lustraEval(lustraNormal, lustraTangent, lamp.L * lustraMirror, lustraView);
}

// Light that comes evenly from all around.
vec3 lustraSpread(vec3 light)
{
    return light * lustraAlbedo(lustraNormal, lustraTangent, lustraView);
}

// Every kind of light adds its diffuse term through one of these, and Babylon then applies its shadow.
#define computeDiffuseLighting(lamp, color) lustraLamp(lamp, color)
#define computeHemisphericDiffuseLighting(lamp, sky, ground) lustraSpread(mix(ground, sky, lamp.NdotL))
#define computeAreaDiffuseLighting(lamp, color) lustraSpread(lamp.areaLightDiffuse * color)
