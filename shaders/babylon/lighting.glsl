// The way to an orthographic camera, and in w whether the camera is one.
uniform vec4 lustraCamera;
uniform float lustraRotation;
uniform float lustraAntialias;

// Lustra's space is right-handed, so each direction of a left-handed scene is mirrored on its way in and out.
#ifdef LUSTRA_LEFT_HANDED
const vec3 lustraMirror = vec3(1.0, 1.0, -1.0);
#else
const vec3 lustraMirror = vec3(1.0, 1.0, 1.0);
#endif

// This pixel, in that space. The variance is that of the slopes within it.
vec3 lustraPosition;
vec3 lustraMeshNormal;
vec3 lustraNormal;
vec3 lustraTangent;
vec3 lustraView;
float lustraVariance;

#ifdef LUSTRA_OWN_SKY
uniform mat3 lustraToSky;
{{ATLAS}}
#elif defined(REFLECTION) && defined(REFLECTIONMAP_3D)
vec3 lustraCubeTexel(vec3 place, float level)
{
    vec4 texel = textureLod(reflectionSampler, place, level);
    vec3 radiance = texel.rgb;
#ifdef RGBDREFLECTION
    radiance = fromRGBD(texel);
#endif
#ifdef GAMMAREFLECTION
    radiance = toLinearSpace(radiance);
#endif
    return radiance;
}

// What two opposite faces give to a cosine about a unit vector. The quadratic passes through a face's share of a cosine
// that points at it, along it and away from it: 0.554, 0.111 and 0.
vec3 lustraFaces(vec3 place, vec3 axis)
{
    const float lastLevel = 20.0;
    float cosine = dot(place, axis);
    float even = 0.111 + 0.167 * cosine * cosine;
    float odd = 0.277 * cosine;
    return (even + odd) * lustraCubeTexel(axis, lastLevel) + (even - odd) * lustraCubeTexel(-axis, lastLevel);
}

// Babylon's own look-up, for a map that changes or that cannot be read.
vec3 lustraBabylonsSky(vec3 direction, float roughness)
{
    vec3 place = normalize((reflectionMatrix * vec4(direction * lustraMirror, 0.0)).xyz);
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

    // A probe has plain mipmaps, for which Babylon gives no scale. The one is taken whose texels are as wide as the
    // lobe, and a lobe that is wider than a face is made of all six.
    float width = 3.0 * roughness * roughness;
    level = levels.y > 0.0 ? level * levels.y + levels.z : log2(max(levels.x * width, 1.0));
    vec3 radiance = lustraCubeTexel(place, level);
    if (levels.y == 0.0 && width > 1.0)
    {
        vec3 widest = lustraFaces(place, vec3(1.0, 0.0, 0.0)) + lustraFaces(place, vec3(0.0, 1.0, 0.0))
            + lustraFaces(place, vec3(0.0, 0.0, 1.0));
        radiance = mix(radiance, widest, min(width - 1.0, 1.0));
    }

    return radiance;
}
#endif

vec3 lustraPrefiltered(vec3 direction, float roughness)
{
#ifdef LUSTRA_OWN_SKY
    return lustraAtlas(direction, lustraWidened(roughness, lustraVariance));
#elif defined(REFLECTION) && defined(REFLECTIONMAP_3D)
    return lustraBabylonsSky(direction, lustraWidened(roughness, lustraVariance));
#else
    return vec3(0.0, 0.0, 0.0);
#endif
}

{{PROGRAM}}

#ifdef LUSTRA_OWN_SKY
{{SKY}}
#endif

// This is the last light, as it leaves a finish's directions in the space of the sky.
vec3 lustraSky()
{
#ifdef LUSTRA_OWN_SKY
#ifdef LUSTRA_FINISHED
    lustraFinishNormal = normalize(lustraToSky * lustraFinishNormal);
    lustraFinishUp = normalize(lustraToSky * lustraFinishUp);
#endif
    vec3 normal = normalize(lustraToSky * lustraNormal);
    vec3 tangent = normalize(lustraToSky * lustraTangent);
    return lustraSkyLight(normal, tangent, normalize(lustraToSky * lustraView), lustraVariance);
#else
    return lustraEnvironment(lustraNormal, lustraTangent, lustraView);
#endif
}

// The next three take the place of Babylon's diffuse terms, to which it then applies shadows. In Babylon, white Lambert
// is 1 under an intensity of pi.
highp vec3 lustraDirect(highp vec3 toLight, highp float attenuation, highp vec3 color)
{
    vec3 light = toLight * lustraMirror;
    float cosine = lustraSoftCosine(dot(lustraNormal, light), lustraVariance);
    vec3 value = lustraEvalBlurred(lustraNormal, lustraTangent, light, lustraView, lustraVariance, cosine);
#ifdef LUSTRA_KEEPS_TERMINATOR
    value *= step(0.0, dot(lustraMeshNormal, light));
#endif
    return color * (attenuation / PI) * value;
}

// Light that comes evenly from all around.
vec3 lustraSpread(vec3 light)
{
    return light * lustraAlbedo(lustraNormal, lustraTangent, lustraView);
}

// A mirror turns a rectangle's face about, and a reversed width turns it back.
vec3 lustraArea(vec3 center, vec3 halfWidth, vec3 halfHeight)
{
    return lustraRectangle(
        lustraNormal, lustraTangent, lustraView, center * lustraMirror - lustraPosition,
        halfWidth * lustraMirror * lustraMirror.z, halfHeight * lustraMirror, lustraVariance);
}
