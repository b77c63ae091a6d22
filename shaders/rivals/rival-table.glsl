// A whole MERL table, over phi_d, theta_d and the root of theta_h, in degrees.
vec3 lustraShade(highp sampler3D table, vec3 normal, vec3 light, vec3 view)
{
    vec2 theta_h;
    vec3 d = differenceOf(normal, light, view, theta_h);
    float phi_d = mod(degrees(atan(d.y, d.x)), 180.0), theta_d = degrees(acos(min(d.z, 1.0)));
    vec3 cell = vec3(phi_d, theta_d, sqrt(90.0 * degrees(asin(min(theta_h.x, 1.0)))));
    return textureLod(table, (cell + 0.5) / vec3(180.0, 90.0, 90.0), 0.0).rgb
        * (3.14159265 * max(dot(normal, light), 0.0));
}
