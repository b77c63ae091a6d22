// One edge's term in Lambert's formula for the light of a polygon. The z axis is the normal.
highp float lustraEdge(highp vec3 start, highp vec3 end)
{
    // Stops 0 / 0 on an edge of no length.
    const highp float lengthGuard = 1e-20;
    highp vec3 across = cross(start, end - start);
    highp float sine = length(across) + lengthGuard;
    return across.z * atan(sine, dot(start, end)) / sine;
}

// The point itself if it is above the horizon, and otherwise where the line from it to the other meets the horizon.
highp vec3 lustraAboveHorizon(highp vec3 point, highp vec3 other)
{
    return mix(point, other, clamp(point.z / min(point.z - other.z, -1e-20), 0.0, 1.0));
}

// The share of a cosine about the z axis that a parallelogram covers. It is clipped at the horizon.
highp float lustraFormFactor(highp vec3 center, highp vec3 halfWidth, highp vec3 halfHeight)
{
    highp vec3 leaves = vec3(0.0, 0.0, 0.0);
    highp vec3 returns = vec3(0.0, 0.0, 0.0);
    highp vec3 corner = -halfWidth - halfHeight;
    highp vec3 next = halfWidth - halfHeight;
    highp float sum = 0.0;
    for (int edge = 0; edge < 4; edge++)
    {
        highp vec3 start = lustraAboveHorizon(center + corner, center + next);
        highp vec3 end = lustraAboveHorizon(center + next, center + corner);
        highp vec2 above = step(vec2(0.0, 0.0), vec2(center.z + corner.z, center.z + next.z));
        sum += max(above.x, above.y) * lustraEdge(start, end);
        leaves += end * (above.x * (1.0 - above.y));
        returns += start * (above.y * (1.0 - above.x));
        highp vec3 opposite = -corner;
        corner = next;
        next = opposite;
    }

    return abs(sum + lustraEdge(leaves, returns)) / 6.28318531;
}

// The radiance toward the viewer under a rectangle of radiance 1, which shines toward cross(halfHeight, halfWidth). Its
// centre is relative to the shaded point, and the variance is that of the pixel's own slopes.
highp vec3 lustraRectangle(
    highp vec3 normal, highp vec3 tangent, highp vec3 view, highp vec3 center, highp vec3 halfWidth,
    highp vec3 halfHeight, highp float variance)
{
    highp vec3 helper = abs(normal.x) < 0.9 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
    highp vec3 side = normalize(cross(normal, helper));
    highp vec3 ahead = cross(side, normal);
    highp float covered = lustraFormFactor(
        vec3(dot(center, ahead), dot(center, side), dot(center, normal)),
        vec3(dot(halfWidth, ahead), dot(halfWidth, side), dot(halfWidth, normal)),
        vec3(dot(halfHeight, ahead), dot(halfHeight, side), dot(halfHeight, normal)));
    highp float lit = dot(center, cross(halfWidth, halfHeight)) > 0.0 ? covered : 0.0;
    return lit * lustraAlbedo(normal, tangent, view);
}
