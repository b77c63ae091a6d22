// The place in an aligned set, in texels.
highp vec3 lustraShadePlace(highp vec2 theta_h, highp float phi_d, highp vec2 theta_d)
{
    highp vec3 size = vec3({{SIZE}});
    highp float halfBend = {{HALF_BEND}};
    highp float halfRoot = {{HALF_ROOT}};
    highp float edgeCrowding = {{EDGE_CROWDING}};
    highp float differenceBend = {{DIFFERENCE_BEND}};

    highp float tilt = lustraShadeThetaH(theta_h, halfBend);
    highp vec3 place = vec3(
        mix(tilt, sqrt(tilt), halfRoot),
        0.5 + 0.5 * lustraShadeCrowded(phi_d, edgeCrowding),
        lustraShadeThetaD(theta_d, differenceBend));
    return lustraShadeTexel(place, size);
}

// f is the fourth power of the filtered texel, times this.
highp float lustraShadeGain(highp float cos_l)
{
    highp float cosineOffset = {{COSINE_OFFSET}};
    return (1.0 + cosineOffset) / (cos_l + cosineOffset);
}

// The colour of an aligned set under a light of intensity 1: pi * f * cos, in linear Rec. 709. The unit vectors point
// away from the surface, in any one space.
highp vec3 lustraShade(highp sampler3D sphereSet, highp vec3 normal, highp vec3 light, highp vec3 view)
{
    const highp float pi = 3.14159265;
    highp float cos_l = max(dot(normal, light), 0.0);
    highp float cos_v = max(dot(normal, view), 0.0);

    // The sine comes from a cross product, as 1 - cos^2 would cancel at the highlight.
    highp vec3 halfway = light + view;
    highp vec2 theta_h = vec2(length(cross(normal, halfway)), cos_l + cos_v);
    highp vec2 theta_d = vec2(length(light - view), length(halfway));

    highp vec3 place = lustraShadePlace(theta_h, lustraShadePhiD(theta_h, theta_d, cos_l, cos_v), theta_d);
    highp vec3 root = textureLod(sphereSet, place * vec3({{TEXEL_SIZE}}), 0.0).rgb;
    return lustraShadeDecode(root) * (pi * cos_l * lustraShadeGain(cos_l));
}
