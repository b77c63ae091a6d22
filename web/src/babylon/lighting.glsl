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

// Babylon's own look-up, by direction and roughness.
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
    return radiance.rgb * vReflectionInfos.x * vReflectionColor.rgb;
#else
    return vec3(0.0);
#endif
}

SET_PROGRAM

// In Babylon, white Lambert is 1 under an intensity of pi.
vec3 lustraLamp(preLightingInfo lamp, vec3 color)
{
    return color * (lamp.attenuation / PI) * lustraEval(lustraNormal, lustraTangent, lamp.L * lustraMirror, lustraView);
}

vec3 lustraSpread(vec3 light)
{
    return light * lustraAlbedo(lustraNormal, lustraTangent, lustraView);
}

// Every kind of light adds its diffuse term through one of these, and Babylon then applies its shadow.
#define computeDiffuseLighting(lamp, color) lustraLamp(lamp, color)
#define computeHemisphericDiffuseLighting(lamp, sky, ground) lustraSpread(mix(ground, sky, lamp.NdotL))
#define computeAreaDiffuseLighting(lamp, color) lustraSpread(lamp.areaLightDiffuse * color)
