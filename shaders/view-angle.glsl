// The axis of an isotropic set's tables: sqrt(1 - cos theta_v), from 0 head-on to 1 at grazing.
highp float lustraViewAngle(highp vec3 normal, highp vec3 view)
{
    return sqrt(clamp(1.0 - dot(normal, view), 0.0, 1.0));
}
