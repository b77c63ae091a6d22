// Flakes that glint, and whose mean is the material. Sparkling.cs is the same in C#, and explains the method.
// A vec4 holds the place, and the width of a pixel there, both in flakes.

highp vec3 lustraRemainder(highp vec3 x)
{
    return x - 2039.0 * floor((x + 0.5) * 0.00049043649);
}

// Cubing permutes the remainders of this prime, and every step is exact in floats.
highp vec3 lustraPermuted(highp vec3 x)
{
    highp vec3 small = lustraRemainder(x);
    return lustraRemainder(lustraRemainder(small * small) * small);
}

// The two slopes of the flake at a node of the grid.
highp vec2 lustraFlakeTilt(highp vec3 node, highp float level)
{
    highp vec3 hash = lustraPermuted(node.xzy + vec3(97.0 * level + 411.0, 61.0 * level + 1307.0, 0.0));
    hash = lustraPermuted(lustraPermuted(hash + node.yxz) + node.zyx);
    highp float turn = hash.y * 0.0030815033;
    return 0.2 * sqrt(max(-2.0 * log(abs(hash.x + 0.5) * 0.00049043649), 0.0)) * vec2(cos(turn), sin(turn));
}

// How many flakes wide the cells should be, so that none is smaller than a pixel.
highp float lustraCovered(highp vec4 flakes)
{
    return clamp(1.5 * flakes.w, 1e-3, 32.0);
}

// The place in a level's simplex grid, which is skewed into a grid of cubes.
highp vec3 lustraFlakePlace(highp vec4 flakes, highp float level)
{
    highp vec3 place = flakes.xyz * exp2(-level);
    return place + (place.x + place.y + place.z) * 0.33333333;
}

// The fractions of that place, from the largest to the smallest.
highp vec3 lustraSorted(highp vec3 part)
{
    highp float middle = max(min(part.x, part.y), min(max(part.x, part.y), part.z));
    return vec3(max(part.x, max(part.y, part.z)), middle, min(part.x, min(part.y, part.z)));
}

// The weights of the four nearest flakes. They are steeper up close, which gives a flake its edges.
highp vec4 lustraFlakeWeights(highp vec4 flakes, highp vec3 edges)
{
    highp float power = clamp(1.0 / lustraCovered(flakes), 1.0, 12.0);
    highp vec4 weights = pow(vec4(1.0, edges) - vec4(edges, 0.0) + 1e-9, vec4(power, power, power, power));
    return weights / (weights.x + weights.y + weights.z + weights.w);
}

// The tilt of the flake that is reached along those axes whose fraction is at least this edge.
highp vec2 lustraCornerTilt(highp vec3 place, highp float level, highp float edge)
{
    return lustraFlakeTilt(floor(place) + step(vec3(edge, edge, edge), place - floor(place)), level);
}

highp float lustraGlints(highp vec4 flakes, highp float level, highp vec2 slope, highp float kernel)
{
    highp vec3 place = lustraFlakePlace(flakes, level);
    highp vec3 edges = lustraSorted(place - floor(place));
    highp vec2 a = slope - lustraCornerTilt(place, level, 1.0);
    highp vec2 b = slope - lustraCornerTilt(place, level, edges.x);
    highp vec2 c = slope - lustraCornerTilt(place, level, edges.y);
    highp vec2 d = slope - lustraCornerTilt(place, level, edges.z);
    highp vec4 squares = vec4(dot(a, a), dot(b, b), dot(c, c), dot(d, d));
    return dot(lustraFlakeWeights(flakes, edges), exp(squares * (-0.5 / kernel)));
}

// The direction of a flake's first slope, which circles about the scene's vertical.
highp vec3 lustraFlakeTangent(highp vec3 normal, highp vec3 up)
{
    highp vec3 around = cross(up, normal);
    highp vec3 chosen = dot(around, around) > 1e-4 ? around : cross(up.yzx - up.zxy + vec3(0.01, 0.0, 0.0), normal);
    return normalize(chosen);
}

// The factor on the light of one lamp, whose mean over the surface is 1. The variance is that of each slope within the
// pixel, or that which the lamp's size stands for.
highp float lustraSparkle(
    highp float strength, highp vec4 flakes, highp vec3 normal, highp vec3 up, highp vec3 light, highp vec3 view,
    highp float variance)
{
    highp vec3 tangent = lustraFlakeTangent(normal, up);
    highp vec3 halfway = light + view;
    highp vec2 across = vec2(dot(halfway, tangent), dot(halfway, cross(normal, tangent)));
    highp vec2 slope = across / max(dot(halfway, normal), 1e-3);
    highp float wide = max(lustraCovered(flakes), 1.0);
    highp float level = log2(wide);
    highp float lower = floor(level);
    highp float kernel = 0.001225 * wide * wide + variance;
    highp float whole = kernel + 0.04;
    highp float glints = mix(
        lustraGlints(flakes, lower, slope, kernel), lustraGlints(flakes, lower + 1.0, slope, kernel), level - lower);

    // A coat's sharp highlight stays whole, and so does light from tilts that hardly any flake has.
    highp float square = dot(slope, slope);
    highp float mean = exp(-0.5 * square / whole);
    highp float share = strength * (1.0 - smoothstep(2.0, 4.0, level)) * square / (square + 0.0016);
    return 1.0 + share * (glints * whole / kernel - mean) / (mean + 0.05);
}

// Under a sky without lamps, a flake shows what it mirrors. This is the nearest one's tilt, as a vector in the surface,
// and in w how strongly it shows.
highp vec4 lustraNearestFlake(highp float strength, highp vec4 flakes, highp vec3 normal, highp vec3 up)
{
    // It fades out between levels and between flakes, so that nothing jumps.
    highp float wide = max(lustraCovered(flakes), 1.0);
    highp float level = floor(log2(wide) + 0.5);
    highp float between = 1.0 - smoothstep(0.35, 0.5, abs(log2(wide) - level));
    highp vec3 place = lustraFlakePlace(flakes, level);
    highp vec3 edges = lustraSorted(place - floor(place));
    highp vec4 weights = lustraFlakeWeights(flakes, edges);
    highp float most = max(max(weights.x, weights.y), max(weights.z, weights.w));
    highp vec4 isNearest = step(vec4(most, most, most, most), weights);
    highp vec4 others = weights * (1.0 - isNearest);
    highp float lead = most - max(max(others.x, others.y), max(others.z, others.w));
    highp vec2 tilt = lustraCornerTilt(place, level, dot(isNearest, vec4(1.0, edges)));
    highp vec3 tangent = lustraFlakeTangent(normal, up);
    highp float shown = strength * lead * between * (1.0 - smoothstep(2.0, 4.0, log2(wide))) / wide;
    return vec4(tilt.x * tangent + tilt.y * cross(normal, tangent), shown);
}

// The factor on the sky's light, from what that flake mirrors and what one with the opposite tilt would. The two are
// equally likely, so the mean is 1.
highp float lustraSparkleAllRound(highp vec4 flake, highp vec3 own, highp vec3 opposite)
{
    const highp vec3 white = vec3(1.0, 1.0, 1.0);
    return 1.0 + flake.w * dot(own - opposite, white) / (dot(own + opposite, white) + 1e-9);
}
