// Which parts the finish has. A compiler drops those that constant arguments leave out.
int lustraRecolors;
int lustraRoughens;
int lustraIsCoated;
int lustraSparkles;

// The flakes at a position, for a fragment shader. The position and the size are in the same units.
highp vec4 lustraFlakes(highp vec3 position, highp float size)
{
    return vec4(position, max(length(dFdx(position)), length(dFdy(position)))) / size;
}

// Sets the finish of this pixel. A colour below 0 keeps the set's own. The coat is its weight, its perceptual
// roughness, its index of refraction and its darkening. The coat's normal is in world space, with +Y up.
void lustraSetFinish(
    highp vec3 color, highp float roughen, highp vec4 coat, highp vec3 coatNormal, highp float sparkle,
    highp vec4 flakes)
{
    lustraFinishColor = color;
    lustraFinishRoughen = roughen;
    lustraFinishCoat = coat;
    lustraFinishNormal = coatNormal;
    lustraFinishSparkle = sparkle;
    lustraFinishFlakes = flakes;
    lustraFinishUp = vec3(0.0, 1.0, 0.0);
    lustraRecolors = int(color.r >= 0.0);
    lustraRoughens = int(roughen + coat.x * coat.y > 0.0);
    lustraIsCoated = int(coat.x > 0.0);
    lustraSparkles = int(sparkle > 0.0);
}
