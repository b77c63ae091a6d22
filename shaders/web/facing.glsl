// A smoothed or mapped normal may face away from the viewer, where a BRDF has no value. The view is lifted to just
// above its horizon.
vec3 lustraFacing(vec3 normal, vec3 view)
{
    const float horizonGuard = 1e-3;
    return normalize(view + normal * max(horizonGuard - dot(normal, view), 0.0));
}
