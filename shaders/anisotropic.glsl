// phi_h, the half vector's azimuth from the grain, in quadrants. It is folded into as many as the set stores: 1, 2 or
// 4. The lean is the half vector along and across the grain, and the flip is the sign of their product.
highp float lustraShadePhiH(highp vec2 lean, highp float flip, highp vec2 bends, highp float quadrants)
{
    // Stops 0 / 0 at the centre of the highlight, which has no azimuth.
    const highp float centerGuard = 1e-12;
    highp vec2 bent = abs(lean.y) / (abs(lean.y) + bends * abs(lean.x) + centerGuard);
    highp float phi_h = 0.5 * (bent.x + bent.y);
    phi_h = quadrants > 1.5 && flip < 0.0 ? 2.0 - phi_h : phi_h;
    phi_h += quadrants > 2.5 && (lean.y < 0.0 || (lean.y == 0.0 && lean.x < 0.0)) ? 2.0 : 0.0;
    return phi_h;
}

// The sum of light and view, along the grain and across it.
highp vec2 lustraShadeLean(highp vec3 normal, highp vec3 tangent, highp vec3 halfway)
{
    highp vec2 grain = vec2({{GRAIN}});
    highp vec3 alongGrain = grain.x * tangent + grain.y * cross(normal, tangent);
    return vec2(dot(halfway, alongGrain), dot(halfway, cross(normal, alongGrain)));
}

// The place in texels in the nearer of two slabs, and the share of the next. The sum of light and view is given in the
// frame of the grain, and the hand is the sign of sin(phi_d).
highp vec4 lustraShadePlace(highp vec3 halfway, highp float phi_d, highp vec2 theta_d, highp float hand)
{
    highp vec4 size = vec4({{SIZE}});
    highp vec2 halfBends = vec2({{HALF_BENDS}});
    highp vec2 turnBends = vec2({{TURN_BENDS}});
    highp float halfRoot = {{HALF_ROOT}};
    highp float halfZoom = {{HALF_ZOOM}};
    highp float edgeCrowding = {{EDGE_CROWDING}};
    highp float differenceBend = {{DIFFERENCE_BEND}};
    highp float quadrants = {{QUADRANTS}};
    highp float reciprocal = {{RECIPROCAL}};
    highp float handed = {{HANDED}};

    // theta_h is stretched so that the highlight is round.
    highp vec2 lean = halfway.xy;
    highp vec2 stretched = vec2(length(lean / halfBends), halfway.z);
    highp float tilt = min(halfZoom * lustraShadeThetaH(stretched, 1.0), 1.0);
    highp float flip = lean.x * lean.y < 0.0 ? -1.0 : 1.0;
    highp vec3 place = vec3(
        mix(tilt, sqrt(tilt), halfRoot),
        lustraShadePhiH(lean, flip, turnBends, quadrants) / quadrants,
        lustraShadeThetaD(theta_d, differenceBend));

    // phi_d is the fourth axis, folded as far as the material's symmetry allows.
    highp float side = lustraShadeCrowded(phi_d, edgeCrowding);
    side = mix(0.5 + 0.5 * side, side, reciprocal);
    highp float folded = quadrants > 1.5 ? hand : hand * flip;
    highp float fourth = mix(abs(side), 0.5 + 0.5 * folded * side, handed) * (size.w - 1.0);

    // The volume is a stack of slabs along that axis.
    highp float slab = min(floor(fourth), size.w - 2.0);
    return vec4(lustraShadeTexel(place, size.xyz) + vec3(0.0, 0.0, slab * size.z), fourth - slab);
}

// f is the fourth power of the filtered texel, times this.
highp float lustraShadeGain(highp float cos_l, highp float cos_v)
{
    highp float cosineOffset = {{COSINE_OFFSET}};
    highp float cosinePower = {{COSINE_POWER}};
    highp float reciprocal = {{RECIPROCAL}};
    highp float cosines = (cos_l + cosineOffset) * (mix(cos_l, cos_v, reciprocal) + cosineOffset);
    highp float gain = (1.0 + cosineOffset) / sqrt(cosines);
    return mix(gain, gain * gain, cosinePower);
}

// The colour of an anisotropic set under a light of intensity 1: pi * f * cos, in linear Rec. 709. The unit vectors
// point away from the surface, in any one right-handed space, and the tangent is perpendicular to the normal.
highp vec3 lustraShade(
    highp sampler3D sphereSet, highp vec3 normal, highp vec3 tangent, highp vec3 light, highp vec3 view)
{
    const highp float pi = 3.14159265;
    highp float cos_l = max(dot(normal, light), 0.0);
    highp float cos_v = max(dot(normal, view), 0.0);
    highp vec2 lean = lustraShadeLean(normal, tangent, light + view);
    highp vec2 theta_d = vec2(length(light - view), length(light + view));
    highp float hand = dot(cross(light, view), normal) < 0.0 ? -1.0 : 1.0;

    highp float phi_d = lustraShadePhiD(vec2(length(lean), cos_l + cos_v), theta_d, cos_l, cos_v);
    highp vec4 place = lustraShadePlace(vec3(lean, cos_l + cos_v), phi_d, theta_d, hand);
    highp vec3 texelSize = vec3({{TEXEL_SIZE}});
    highp vec3 root = mix(
        textureLod(sphereSet, place.xyz * texelSize, 0.0).rgb,
        textureLod(sphereSet, (place.xyz + vec3(0.0, 0.0, {{SLAB_DEPTH}})) * texelSize, 0.0).rgb,
        place.w);
    return lustraShadeDecode(root) * (pi * cos_l * lustraShadeGain(cos_l, cos_v));
}
