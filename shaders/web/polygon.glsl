// Lambert's formula for the light of a polygon. Its edges add up to the vector form factor, which points into the
// polygon, and whose z is the share of a cosine about the z axis that the polygon covers.

// The term of the edge between two unit vectors: its angle over 2 pi, along the normal of its plane.
vec3 lustraEdge(vec3 start, vec3 end)
{
    // Stops 0 / 0 on an edge of half a turn.
    const float opposedGuard = 1e-7;

    // x / sin x for half the angle, within 1e-5. A short edge gets the exact series, which a GPU's atan does not give.
    float halfCosine = max(0.5 * length(start + end), opposedGuard);
    float u = 1.0 - halfCosine;
    float higher = 0.13385613 + u * (0.05077534 + u * (0.05055458 + u * (u * 0.03222276 - 0.02995618)));
    return cross(start, end - start) * ((1.0 + u * (0.33333333 + u * higher)) / (6.28318531 * halfCosine));
}

// The vector form factor of five unit vectors, of which some may coincide. Its sign is that of their winding.
vec3 lustraPentagon(vec3 a, vec3 b, vec3 c, vec3 d, vec3 e)
{
    return lustraEdge(a, b) + lustraEdge(b, c) + lustraEdge(c, d) + lustraEdge(d, e) + lustraEdge(e, a);
}

// The point itself if it is above the horizon, and otherwise where the line from it to the other meets the horizon.
vec3 lustraAboveHorizon(vec3 point, vec3 other)
{
    // Stops 0 / 0 on a level line.
    const float levelGuard = 1e-20;
    return mix(point, other, clamp(point.z / min(point.z - other.z, -levelGuard), 0.0, 1.0));
}
