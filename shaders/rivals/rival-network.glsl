// An NBRDF (Sztrajman et al. 2021). The network is defined before it, unrolled and with its weights as constants.
vec3 lustraShade(highp sampler3D unused, vec3 normal, vec3 light, vec3 view)
{
    vec2 theta_h;
    vec3 d = differenceOf(normal, light, view, theta_h);
    return (exp(network(theta_h.x, 0.0, theta_h.y, d.x, d.y, d.z)) - 1.0) * (3.14159265 * max(dot(normal, light), 0.0));
}
