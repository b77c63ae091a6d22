// The skydome by Monte Carlo: each round samples one light from the sky, one from the highlight and one from the
// cosine, and multiple importance sampling (MIS) weighs them by the balance heuristic. A finish adds one from its coat
// and one from its roughness. Frames differ, and their mean converges on the true integral.
uniform highp sampler2D skyRadiance, skyInverseCdf, halfInverseCdf;
uniform mat3 skyRotation;
uniform float skyStrength;
uniform int skyFrame;

const int ROUNDS = 4, STREAK_TAPS = 6;
uniform vec3 streakTaps[STREAK_TAPS], streakAlbedo;
const vec2 SKY_CELLS = vec2(256.0, 128.0), HALF_CELLS = vec2(64.0);

vec2 inverseCdfTexel(highp sampler2D inverseCdf, int index)
{
    return texelFetch(inverseCdf, ivec2(index & 255, index >> 8), 0).rg;
}

vec2 sampleCells(highp sampler2D inverseCdf, vec2 cells, vec3 random)
{
    float cell = inverseCdfTexel(inverseCdf, int(random.x * 65535.99)).r;
    return (vec2(mod(cell, cells.x), floor(cell / cells.x)) + random.yz) / cells;
}

float cellPdf(highp sampler2D inverseCdf, vec2 cells, vec2 point)
{
    vec2 cell = min(floor(point * cells), cells - 1.0);
    return inverseCdfTexel(inverseCdf, int(cell.x + cell.y * cells.x)).g * cells.x * cells.y;
}

// The pdf, per solid angle, of the light direction that this half vector gives. The half vector is in tangent space.
float halfPdf(vec3 halfway, vec3 light, vec3 view)
{
    vec2 root = sign(halfway.xy) * sqrt(abs(halfway.xy));
    return cellPdf(halfInverseCdf, HALF_CELLS, 0.5 + 0.5 * root) * halfway.z
        / max(32.0 * abs(root.x * root.y) * length(light + view), 1e-12);
}

#if VIEWER_FINISHED
// The normal and the alpha of the GGX that samples a finish's coat, or else its roughness.
vec4 finishLobe(bool isCoat, vec3 normal)
{
    // In a blend the finish's functions have a layer's names, and a sampler need only be near.
    const float leastAlpha = 0.003;
    float coat = max(pow2(lustraFinishCoat.y), leastAlpha);
    return isCoat ? vec4(lustraFinishNormal, coat) : vec4(normal, length(vec2(lustraFinishRoughen, 1.4 * coat)));
}

vec3 sampleGgx(vec4 lobe, vec3 tangent, vec3 view, vec2 random)
{
    vec3 side = normalize(cross(lobe.xyz, tangent));
    vec2 slope = lobe.w * sqrt(random.x / (1.00001 - random.x)) * vec2(cos(PI2 * random.y), sin(PI2 * random.y));
    return reflect(-view, normalize(lobe.xyz + slope.x * cross(side, lobe.xyz) + slope.y * side));
}

// Pi times the pdf of that light.
float ggxPdf(vec4 lobe, vec3 light, vec3 view)
{
    vec3 halfway = normalize(light + view), across = cross(lobe.xyz, halfway);
    float along = max(dot(lobe.xyz, halfway), 0.0);
    return pow2(lobe.w / (dot(across, across) + pow2(lobe.w * along))) * along / (2.0 * length(light + view));
}
#endif

vec3 skyEstimate(mat3 frame, mat3 toSky, vec3 view, vec3 light)
{
    vec3 local = light * frame, ray = toSky * light, halfway = normalize(light + view) * frame;

    // A normal map opens no view of the sky under the mesh's own horizon.
    if (!(local.z > 0.0) || dot(light, vNormal) * dot(frame[2], vNormal) < 0.0)
    {
        return vec3(0.0);
    }

    vec2 point = equirectUv(ray);
    float skyPdf = cellPdf(skyInverseCdf, SKY_CELLS, point) / (2.0 * PI * PI * max(length(ray.xz), 1e-4));
    float pdfs = PI * (skyPdf + halfPdf(halfway, light, view)) + local.z;
#if VIEWER_FINISHED
    pdfs += ggxPdf(finishLobe(true, frame[2]), light, view) + ggxPdf(finishLobe(false, frame[2]), light, view);
#endif
    return textureLod(skyRadiance, point, 0.0).rgb * lustraEval(frame[2], frame[0], light, view) / pdfs;
}

vec3 viewerSkydome(vec3 normal, vec3 tangent, vec3 view)
{
    mat3 frame = mat3(tangent, cross(normal, tangent), normal), toSky = skyRotation * transpose(mat3(viewMatrix));
    vec3 shift = vec3(rand(gl_FragCoord.xy * 0.013), rand(gl_FragCoord.yx * 0.029), rand(gl_FragCoord.xy * 0.047)),
        sum = vec3(0.0);
    for (int round = 0; round < ROUNDS; round++)
    {
        // Roberts's R3 sequence.
        vec3 random = fract(shift + float(skyFrame * ROUNDS + round) * vec3(0.8191725, 0.6710436, 0.5497005));
        vec2 angles = (sampleCells(skyInverseCdf, SKY_CELLS, random) - 0.5) * vec2(PI2, PI);
        sum += skyEstimate(frame, toSky, view,
            vec3(cos(angles.x) * cos(angles.y), sin(angles.y), sin(angles.x) * cos(angles.y)) * toSky);

        vec2 tilt = 2.0 * sampleCells(halfInverseCdf, HALF_CELLS, random) - 1.0;
        tilt *= abs(tilt);
        if (dot(tilt, tilt) < 1.0)
        {
            sum += skyEstimate(frame, toSky, view, reflect(-view, frame * vec3(tilt, sqrt(1.0 - dot(tilt, tilt)))));
        }

        vec2 disc = sqrt(random.y) * vec2(cos(PI2 * random.z), sin(PI2 * random.z));
        sum += skyEstimate(frame, toSky, view, frame * vec3(disc, sqrt(1.0 - random.y)));
#if VIEWER_FINISHED
        for (int lobe = 0; lobe < 2; lobe++)
        {
            sum += skyEstimate(frame, toSky, view, sampleGgx(finishLobe(lobe == 0, normal), tangent, view, random.yz));
        }
#endif
    }

    return sum * skyStrength / float(ROUNDS);
}

#ifdef LUSTRA_OWN_SKY
// The first frame, as the package draws it. Three's own rotation is that of the cube map, which is mirrored.
vec3 viewerLookUps(vec3 normal, vec3 tangent, vec3 view)
{
    mat3 toSky = skyRotation * transpose(mat3(viewMatrix));
#if VIEWER_FINISHED
    lustraFinishNormal = toSky * lustraFinishNormal;
    lustraFinishUp = toSky * lustraFinishUp;
#endif
    return skyStrength * lustraSkyLight(toSky * normal, toSky * tangent, toSky * view, 0.0);
}
#endif

// The first frame of a grain that has no table: filtered importance sampling (Krivanek and Colbert 2008) along its
// streak.
vec3 viewerStreak(vec3 normal, vec3 tangent, vec3 view)
{
    mat3 frame = mat3(tangent, cross(normal, tangent), normal), toSky = skyRotation * transpose(mat3(viewMatrix));
    vec3 sum = vec3(0.0);
    for (int i = 0; i < STREAK_TAPS; i++)
    {
        vec3 tap = streakTaps[i];
        vec3 light = reflect(-view, frame * vec3(tap.xy, sqrt(1.0 - min(dot(tap.xy, tap.xy), 1.0))));
        sum += lustraPrefiltered(toSky * light, tap.z);
    }

    return sum * streakAlbedo * skyStrength / float(STREAK_TAPS);
}
