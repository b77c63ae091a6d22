// A Lustra sphere set stores a BRDF over the angles of Rusinkiewicz (1998). theta_h is the angle from the normal to the
// half vector, theta_d that from the half vector to the light, and phi_d the light's azimuth about the half vector.
//
// An angle is held as vec2(sin, cos) times any positive factor, so that nothing needs trigonometry or normalising. The
// geometry needs 32-bit floats, as a sharp highlight is narrower than one step of a 16-bit float. Every name starts
// with lustraShade, so one replacement renames them all.

// From 0 at the highlight to 1 at the horizon: tan / (tan + bend).
highp float lustraShadeThetaH(highp vec2 theta_h, highp float bend)
{
    // Stops 0 / 0 where light and view are opposed, and have no half vector.
    const highp float opposedGuard = 1e-12;
    return theta_h.x / (theta_h.x + bend * theta_h.y + opposedGuard);
}

// From 0 with the light at the viewer to 1 with the light opposite: tan / (tan + bend).
highp float lustraShadeThetaD(highp vec2 theta_d, highp float bend)
{
    return theta_d.x / (theta_d.x + bend * theta_d.y);
}

// From -1 to 1 over the phi_d that keep light and view above the horizon. Where all do, it is -cos(phi_d), since
// cos_l - cos_v = -2 sin(theta_h) sin(theta_d) cos(phi_d). The factor of theta_h must be the length of light + view,
// and that of theta_d must be 2.
highp float lustraShadePhiD(highp vec2 theta_h, highp vec2 theta_d, highp float cos_l, highp float cos_v)
{
    // Gives 0 where theta_h or theta_d vanishes, and phi_d is only rounding noise.
    const highp float poleGuard = 1e-5;
    highp float range = min(theta_h.x * theta_d.x, theta_h.y * theta_d.y);
    return clamp((cos_l - cos_v) * theta_d.y / (range + poleGuard), -1.0, 1.0);
}

// Gives more texels to the two ends of that axis.
highp float lustraShadeCrowded(highp float phi_d, highp float crowding)
{
    return phi_d * (1.0 - crowding * (1.0 - phi_d * phi_d));
}

// The place in texels that puts 0 and 1 at the centres of the outermost ones.
highp vec3 lustraShadeTexel(highp vec3 place, highp vec3 size)
{
    return place * (size - 1.0) + 0.5;
}

// The texels hold fourth roots, which filter better across a highlight.
highp vec3 lustraShadeDecode(highp vec3 root)
{
    highp vec3 square = root * root;
    return square * square;
}
