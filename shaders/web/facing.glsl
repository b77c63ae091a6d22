// A smoothed or mapped normal may face away from the viewer, where a BRDF has no value. The view is lifted to its
// horizon.
vec3 lustraFacing(vec3 normal, vec3 view)
{
    return normalize(view + normal * max(1e-3 - dot(normal, view), 0.0));
}
