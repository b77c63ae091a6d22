// Reads the table that PreviewTables.Anisotropic writes: the half vector in x and y, and in z the difference vector's
// azimuth (the turn) and theta_d as a share of its value at the horizon (the reach).
uniform highp sampler3D lustraTexture;

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    const float halves = 65.0, turns = 17.0, reaches = 15.0;
    mat3 frame = mat3(tangent, cross(normal, tangent), normal);
    vec3 l = light * frame, v = view * frame;
    if (min(l.z, v.z) <= 0.0)
    {
        return vec3(0.0);
    }

    vec3 halfway = normalize(l + v), across = normalize(l - v + vec3(1e-9, 0.0, 0.0));
    vec2 level = across.xy - halfway.xy * across.z / (1.0 + halfway.z);
    float turn = fract(atan(level.y, level.x) * RECIPROCAL_PI2) * (turns - 1.0);
    float share = min(atan(length(l - v), length(l + v)) / atan(halfway.z, abs(across.z)), 0.9999);
    float reach = (1.0 - pow(1.0 - share, 1.0 / 1.5)) * (reaches - 1.0);

    vec2 place = ((0.5 + 0.5 * sign(halfway.xy) * sqrt(abs(halfway.xy))) * (halves - 1.0) + 0.5) / halves;
    vec2 depths = (floor(reach) * turns + turn + vec2(0.5, turns + 0.5)) / (turns * reaches);
    vec3 root = mix(textureLod(lustraTexture, vec3(place, depths.x), 0.0).rgb,
        textureLod(lustraTexture, vec3(place, depths.y), 0.0).rgb, fract(reach));
    root *= root;
    return root * root * PI * l.z;
}
