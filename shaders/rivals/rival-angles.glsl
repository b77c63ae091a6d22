// Rusinkiewicz's frame: theta_h as its sine and cosine, and the difference vector, which is the light as seen from the
// half vector.
vec3 differenceOf(vec3 normal, vec3 light, vec3 view, out vec2 theta_h)
{
    // Stops 0 / 0 at the centre of the highlight.
    const float centerGuard = 1e-12;
    vec3 halfway = normalize(light + view), side = cross(normal, halfway);
    theta_h = vec2(length(side), dot(normal, halfway));
    side /= theta_h.x + centerGuard;
    return vec3(dot(light, cross(side, halfway)), dot(light, side), dot(light, halfway));
}
