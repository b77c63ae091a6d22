// glTF's metallic-roughness material from its maps, with the specular strength and anisotropy of its extensions.
uniform sampler2D lustraBaseColor, lustraPacked;

// The maps' repeat, the anisotropy's strength, its rotation, and the mean of the base colour's channels.
uniform vec4 lustraNumbers;

vec3 lustraColor;
vec4 lustraSurface;

void lustraReadMaps(vec2 uv)
{
    lustraColor = texture(lustraBaseColor, uv * lustraNumbers.x).rgb;
    lustraSurface = texture(lustraPacked, uv * lustraNumbers.x);
}

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    tangent = tangent * cos(lustraNumbers.z) + cross(normal, tangent) * sin(lustraNumbers.z);
    mat3 frame = mat3(tangent, cross(normal, tangent), normal);
    vec3 l = light * frame, v = view * frame, h = normalize(l + v);
    if (min(l.z, v.z) <= 0.0)
    {
        return vec3(0.0);
    }

    // GGX, with Smith's height-correlated visibility.
    float across = max(pow2(lustraSurface.g), 1e-3);
    vec3 alpha = vec3(mix(across, 1.0, pow2(lustraNumbers.y)), across, 1.0);
    float d = 1.0 / (PI * alpha.x * alpha.y * pow2(dot(h / alpha, h / alpha)));
    float lobe = 0.5 * d / (l.z * length(v * alpha) + v.z * length(l * alpha));

    float grazing = pow(saturate(1.0 - dot(v, h)), 5.0), coat = lustraSurface.a * mix(0.04, 1.0, grazing);
    vec3 dielectric = mix(lustraColor * RECIPROCAL_PI, vec3(lobe), coat);
    return mix(dielectric, mix(lustraColor, vec3(1.0), grazing) * lobe, lustraSurface.b) * PI * l.z;
}

// The viewer has no ambient light.
#define lustraAlbedo(normal, tangent, view) lustraColor

// For the first frame: the split-sum approximation, with three's table of its second factor.
vec3 lustraEnvironment(vec3 normal, vec3 tangent, vec3 view)
{
    float roughness = lustraSurface.g, metallic = lustraSurface.b;
    vec2 fresnel = texture(dfgLUT, vec2(roughness, saturate(dot(normal, view)))).rg;
    float coat = lustraSurface.a * (0.04 * fresnel.x + fresnel.y);
    vec3 peak = normalize(mix(reflect(-view, normal), normal, pow4(roughness)));
    return lustraColor * (1.0 - coat) * (1.0 - metallic) * lustraPrefiltered(normal, 1.0)
        + mix(vec3(coat), lustraColor * fresnel.x + fresnel.y, metallic) * lustraPrefiltered(peak, roughness);
}
