// A finish over gltf-maps.glsl. As in Repainted.cs, the material's own terms take the colour and the roughness.
vec3 lustraMapColor;
float lustraMapRoughness = -1.0;

// The host sets the finish after the maps are read, so each function applies it anew.
void lustraRepaint()
{
    if (lustraMapRoughness < 0.0)
    {
        lustraMapColor = lustraColor;
        lustraMapRoughness = lustraSurface.g;
    }

    if ({{RECOLORS}} > 0)
    {
        const float blackGuard = 1e-3;
        float shade = (dot(lustraMapColor, vec3(1.0 / 3.0)) + blackGuard) / (lustraNumbers.w + blackGuard);
        lustraColor = lustraFinishColor * shade / max(max3(lustraFinishColor) * shade, 1.0);
    }

    float added = lustraAddedVariance(lustraFinishRoughen, lustraFinishCoat);
    lustraSurface.g = sqrt(sqrt(pow4(lustraMapRoughness) + 2.0 * added));
}

// The albedo head-on, and how far the material scatters light.
vec4 lustraUndercoat()
{
    float gloss = 0.04 * lustraSurface.a * (1.0 - lustraSurface.b);
    return vec4(mix(lustraColor, vec3(1.0), gloss), mix(1.0, min(lustraSurface.g, 1.0), lustraSurface.b));
}

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    lustraRepaint();
    vec4 under = lustraUndercoat();
    return lustraBodyEval(normal, tangent, light, view)
            * lustraUnderCoat(lustraFinishCoat, dot(normal, light), dot(normal, view), under.rgb, under.a)
            * lustraSparkle(lustraFinishSparkle, lustraFinishFlakes, normal, lustraFinishUp, light, view, 0.0)
        + max(dot(lustraFinishNormal, light), 0.0)
            * lustraCoatHighlight(lustraFinishCoat, lustraFinishNormal, light, view, 0.0);
}

#define lustraAlbedo(normal, tangent, view) lustraColor

vec3 lustraEnvironment(vec3 normal, vec3 tangent, vec3 view)
{
    lustraRepaint();
    vec4 under = lustraUndercoat(), coat = lustraFinishCoat;
    return lustraBodyEnvironment(normal, tangent, view)
            * lustraUnderCoatAllRound(coat, dot(normal, view), under.rgb, under.a)
        + lustraPrefiltered(reflect(-view, lustraFinishNormal), coat.y)
            * coat.x * lustraCoatAlbedo(coat, dot(lustraFinishNormal, view));
}
