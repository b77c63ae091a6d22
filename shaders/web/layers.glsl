// Up to four layers under a mask. Its red, green and blue are the shares of all but the first, which has the rest.
uniform sampler2D lustraMask;
uniform mat3 lustraMaskTransform;
vec4 lustraShares;

void lustraReadMaps(vec2 uv)
{
    // Half a level sharper than usual, as a blurred edge spills a bright layer over a dark one. Channels without a
    // layer are dropped, or a grey mask over two layers would take the first one's share three times.
    vec3 others = texture(lustraMask, (lustraMaskTransform * vec3(uv, 1.0)).xy, -0.5).rgb * vec3({{HAS_LAYER}});
    float total = others.r + others.g + others.b;
    lustraShares = vec4(max(1.0 - total, 0.0), others / max(total, 1.0));
}

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    vec3 sum = vec3(0.0);
    if (lustraShares[{{I}}] > 0.0) { sum += lustraShares[{{I}}] * layer{{I}}Eval(normal, tangent, light, view); }
    return sum;
}

vec3 lustraEvalBlurred(vec3 n, vec3 t, vec3 l, vec3 v, float variance, float cosine)
{
    vec3 sum = vec3(0.0);
    if (lustraShares[{{I}}] > 0.0) { sum += lustraShares[{{I}}] * layer{{I}}EvalBlurred(n, t, l, v, variance, cosine); }
    return sum;
}

vec3 lustraAlbedo(vec3 normal, vec3 tangent, vec3 view)
{
    vec3 sum = vec3(0.0);
    if (lustraShares[{{I}}] > 0.0) { sum += lustraShares[{{I}}] * layer{{I}}Albedo(normal, tangent, view); }
    return sum;
}

vec3 lustraEnvironment(vec3 normal, vec3 tangent, vec3 view)
{
    vec3 sum = vec3(0.0);
    if (lustraShares[{{I}}] > 0.0) { sum += lustraShares[{{I}}] * layer{{I}}Environment(normal, tangent, view); }
    return sum;
}

vec3 lustraRectangle(vec3 n, vec3 t, vec3 v, vec3 center, vec3 x, vec3 y, float blur)
{
    vec3 sum = vec3(0.0);
    if (lustraShares[{{I}}] > 0.0) { sum += lustraShares[{{I}}] * layer{{I}}Rectangle(n, t, v, center, x, y, blur); }
    return sum;
}
