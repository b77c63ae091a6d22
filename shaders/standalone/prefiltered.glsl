// Environment light for a Lustra sphere set. Call lustraEnvironment, at the end; it takes {{LOOK_UPS}} look-ups.

// You define this: the environment toward a unit direction, blurred by GGX with alpha = roughness^2.
highp vec3 lustraPrefiltered(highp vec3 direction, highp float roughness);
