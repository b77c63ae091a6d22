// What engines use: Lambert, and GGX with correlated Smith shadowing and Schlick's Fresnel term. The constants diffuse,
// f0 and alpha are declared before it.
vec3 lustraShade(highp sampler3D unused, vec3 normal, vec3 light, vec3 view)
{
    // The guard keeps V finite where light and view both graze.
    const float a2 = alpha * alpha, grazingGuard = 1e-4;
    vec3 halfway = normalize(light + view);
    float cos_l = max(dot(normal, light), 0.0), cos_v = max(dot(normal, view), grazingGuard);
    float cos_h = dot(normal, halfway), spread = cos_h * cos_h * (a2 - 1.0) + 1.0;
    float grazing = 1.0 - dot(light, halfway), grazing2 = grazing * grazing;
    float piD = a2 / (spread * spread);
    float V = 0.5 / (cos_l * sqrt(cos_v * cos_v * (1.0 - a2) + a2) + cos_v * sqrt(cos_l * cos_l * (1.0 - a2) + a2));
    vec3 F = mix(f0, vec3(1.0), grazing2 * grazing2 * grazing);
    return cos_l * (diffuse + F * (piD * V));
}
