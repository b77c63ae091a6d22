// An anisotropic Lustra sphere set, for GLSL ES 3.00 and later.
//
// Gives the colour under a light of intensity 1: pi * f * cos, in linear Rec. 709. The unit vectors point away from the
// surface, in any one right-handed space, and the tangent is perpendicular to the normal. The geometry needs highp: a
// sharp highlight is narrower than a step of mediump.
highp vec3 lustraShade(
    highp sampler3D sphereSet, highp vec3 normal, highp vec3 tangent, highp vec3 light, highp vec3 view)
{
    const highp vec4 size = vec4(SET_SIZE);
    const highp vec2 grain = vec2(SET_GRAIN), halfBends = vec2(SET_HALF_BENDS), turnBends = vec2(SET_TURN_BENDS);
    const highp float halfRoot = SET_HALF_ROOT, halfZoom = SET_HALF_ZOOM, edgeCrowding = SET_EDGE_CROWDING;
    const highp float differenceBend = SET_DIFFERENCE_BEND, cosineOffset = SET_COSINE_OFFSET;
    const highp float cosinePower = SET_COSINE_POWER;
    const highp float quadrants = SET_QUADRANTS, reciprocal = SET_RECIPROCAL, handed = SET_HANDED;

    highp float cosLight = max(dot(normal, light), 0.0), cosView = max(dot(normal, view), 0.0);
    highp vec3 sum = light + view, axis = grain.x * tangent + grain.y * cross(normal, tangent);
    highp vec2 lean = vec2(dot(sum, axis), dot(sum, cross(normal, axis)));
    highp float along = cosLight + cosView, span = length(sum), chord = length(light - view);

    // The half vector's tilt, stretched so that the highlight is round. The guards stop 0 / 0 at its centre, and with
    // light and view opposed.
    highp float radius = length(lean / halfBends), away = min(halfZoom * radius / (radius + along + 1e-12), 1.0);

    // Its azimuth in quadrants, folded as far as the material's symmetry allows.
    highp vec2 turns = abs(lean.y) / (abs(lean.y) + turnBends * abs(lean.x) + 1e-12);
    highp float turn = 0.5 * (turns.x + turns.y), flip = lean.x * lean.y < 0.0 ? -1.0 : 1.0;
    turn = quadrants > 1.5 && flip < 0.0 ? 2.0 - turn : turn;
    turn += quadrants > 2.5 && (lean.y < 0.0 || (lean.y == 0.0 && lean.x < 0.0)) ? 2.0 : 0.0;

    // The direction about the half vector, likewise.
    highp float side = (cosLight - cosView) * span / (min(chord * length(lean), along * span) + 1e-5);
    side = clamp(side, -1.0, 1.0);
    side *= 1.0 - edgeCrowding * (1.0 - side * side);
    highp float hand = (dot(cross(light, view), normal) < 0.0 ? -1.0 : 1.0) * (quadrants > 1.5 ? 1.0 : flip);
    side = mix(0.5 + 0.5 * side, side, reciprocal);
    highp float slabs = mix(abs(side), 0.5 + 0.5 * hand * side, handed) * (size.w - 1.0);
    highp float slab = min(floor(slabs), size.w - 2.0);

    highp vec3 place = vec3(mix(away, sqrt(away), halfRoot), turn / quadrants, chord / (chord + differenceBend * span));
    place = (place * (size.xyz - 1.0) + 0.5) / size.xyz;
    highp vec3 root = mix(
        textureLod(sphereSet, vec3(place.xy, (place.z + slab) / size.w), 0.0).rgb,
        textureLod(sphereSet, vec3(place.xy, (place.z + slab + 1.0) / size.w), 0.0).rgb,
        slabs - slab);
    root *= root;
    highp float cosines = (cosLight + cosineOffset) * (mix(cosLight, cosView, reciprocal) + cosineOffset);
    highp float gain = (1.0 + cosineOffset) / sqrt(cosines);
    return root * root * (3.14159265 * cosLight * mix(gain, gain * gain, cosinePower));
}
