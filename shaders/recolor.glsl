// Gives a set's body another colour and leaves its gloss. The set is likened to diffuse light and two highlights, whose
// numbers come in pairs, and that likeness tells how much of each value is body. BodyModel.cs is the same in C#.

// The set's own colour, as glTF's base colour; and in w the mean of its channels.
highp vec4 lustraOwnColor()
{
    highp vec3 color = vec3({{COLOR}});
    return vec4(color, (color.r + color.g + color.b) * 0.33333333);
}

// A body that is darker than 0.05 shows too little of its own shape. The likeness makes up the rest.
highp float lustraLift()
{
    return max(0.05 - lustraOwnColor().w, 1e-4);
}

// The albedo head-on, once the body has this colour.
highp vec3 lustraColorAlbedo(highp vec3 color)
{
    highp vec4 albedo = vec4({{ALBEDO}});
    return albedo.rgb + (color - lustraOwnColor().rgb) * albedo.w;
}

// The body's perceptual roughness under more variance, where diffuse light counts as 1.
highp float lustraScatter(highp float variance)
{
    highp vec2 alphas = vec2({{ALPHAS}});
    highp float diffuse = dot(vec4({{DIFFUSE}}), vec4(1.0, 1.0, 1.0, 1.0));
    return min(diffuse + dot(vec2({{METAL}}), sqrt(sqrt(alphas * alphas + 2.0 * variance))), 1.0);
}

// The albedos of the likeness at a cosine: that of each highlight's gloss, and then that of a white body.
highp vec3 lustraPartAlbedos(highp float cosine)
{
    // A rough highlight rises less toward grazing. This is the fit of coat.glsl.
    highp vec2 alphas = vec2({{ALPHAS}});
    highp vec2 lift = 2.7 * alphas / (1.0 + 4.73 * alphas);
    highp vec2 seen = sqrt(lift * lift + (1.0 - lift * lift) * (cosine * cosine));
    highp vec4 rise = 1.0 - vec4(seen, cosine, 0.5 * cosine);
    highp vec4 square = rise * rise;
    rise = rise * square * square;
    highp float body = dot(vec4({{DIFFUSE}}), vec4(1.0, 0.95, 0.96 - 0.96 * rise.zw))
        + dot(vec2({{METAL}}), 1.0 - rise.xy);
    return vec3(mix(vec2({{GLOSS}}), vec2({{GRAZING}}), rise.xy), body);
}

// The change of colour. It is cut where body and gloss together would reflect more than they receive.
highp vec3 lustraColorChange(highp vec3 color, highp vec3 albedos)
{
    const highp float blackGuard = 1e-3;
    highp float brightest = max(1.0 - albedos.x - albedos.y, 0.0) / (albedos.z + blackGuard);
    return min(color, vec3(brightest, brightest, brightest)) - lustraOwnColor().rgb;
}

// The chroma of a value that so many units of the body do not explain, such as a film's.
highp vec3 lustraHueShift(highp vec3 value, highp float unit)
{
    highp vec4 old = lustraOwnColor();
    return value - (value.r + value.g + value.b) * 0.33333333 - (old.rgb - old.w) * unit;
}

// The body's share of that fades with each channel that gets darker.
highp vec3 lustraFading(highp vec3 change)
{
    return min(change, vec3(0.0, 0.0, 0.0)) / (lustraOwnColor().rgb + 1e-4);
}

// A value or an albedo after a change of colour, where the likeness has this much of a white body and of gloss.
highp vec3 lustraRecolorBy(highp vec3 value, highp vec3 change, highp float body, highp float gloss)
{
    highp vec4 old = lustraOwnColor();
    highp float grey = (value.r + value.g + value.b) * 0.33333333;
    highp float perWhole = 1.0 / ((old.w + lustraLift()) * body + gloss + 1e-9);
    highp float byShape = body * min((grey + lustraLift() * body) * perWhole, {{CAP}});

    // A colourless gloss adds nothing to the chroma. The two estimates are weighted by their variances.
    highp vec3 chroma = old.rgb - old.w;
    highp float doubt = byShape * min(0.05 + gloss * perWhole, 0.3);
    highp float weight = doubt * doubt;
    highp float noise = {{HUE_VARIANCE}} * grey * grey + 1e-12;
    highp float unit = max(weight * dot(value, chroma) + noise * byShape, 0.0) / (weight * dot(chroma, chroma) + noise);
    highp float share = min(old.w * max(unit, byShape) / (grey + 1e-9), 1.0);
    return max(value + change * unit + lustraFading(change) * lustraHueShift(value, unit) * share, vec3(0.0, 0.0, 0.0));
}

// A value of pi f in the new colour. The variance is that of each slope by which the value was blurred.
highp vec3 lustraRecolor(
    highp vec3 value, highp vec3 color, highp vec3 normal, highp vec3 light, highp vec3 view, highp float variance)
{
    highp vec2 cosines = max(vec2(dot(normal, light), dot(normal, view)), vec2(0.0, 0.0));
    highp vec3 halfway = light + view;
    highp vec3 across = cross(normal, halfway);
    highp float tanSquared = dot(across, across) / ((cosines.x + cosines.y) * (cosines.x + cosines.y) + 1e-6);
    highp float rise = max(1.0 - 0.5 * length(halfway), 0.0);
    rise *= rise * rise * rise * rise;

    // A blur takes a highlight's tail away.
    highp vec2 own = vec2({{ALPHAS}}) * vec2({{ALPHAS}});
    highp vec2 square = own + 2.0 * variance;
    highp vec2 falloff = mix(vec2(8.0, 8.0), vec2({{FALLOFFS}}), own / square);
    highp vec2 facets = pow(1.0 + tanSquared / (square * (falloff - 1.0)), -falloff) / square;
    highp vec4 areas = sqrt(mix(square.xyxy, vec4(1.0, 1.0, 1.0, 1.0), cosines.xxyy * cosines.xxyy));
    highp vec2 shapes = facets * (0.5 * (1.0 + tanSquared) * (1.0 + tanSquared))
        / (cosines.x * areas.zw + cosines.y * areas.xy + 1e-6);

    highp vec4 lost = 1.0 - vec4(cosines, 0.5 * cosines);
    highp vec4 passed = 1.0 - lost * (lost * lost) * (lost * lost);
    highp vec4 kinds = vec4(1.0, 0.96 - 0.96 * rise, 1.008 * passed.x * passed.y, 1.169 * passed.z * passed.w);
    highp float body = dot(vec4({{DIFFUSE}}), kinds) + dot(vec2({{METAL}}), shapes) * (1.0 - rise);
    highp float gloss = dot(mix(vec2({{GLOSS}}), vec2({{GRAZING}}), rise), shapes);
    highp vec3 change = lustraColorChange(color, lustraPartAlbedos(min(cosines.x, cosines.y)));
    return lustraRecolorBy(value, change, body, gloss);
}

// How far a look-up of the environment with this roughness is the body's. The gloss has the sharp ones.
highp float lustraBodySide(highp float roughness)
{
    highp vec2 split = vec2({{SPLIT}});
    return smoothstep(split.x, split.y, roughness);
}

// The gloss's share of the rough look-ups.
highp float lustraRoughGloss(highp vec3 albedos)
{
    highp vec2 roughness = sqrt(vec2({{ALPHAS}}));
    highp float gloss = dot(albedos.xy, vec2(lustraBodySide(roughness.x), lustraBodySide(roughness.y)));
    return gloss / ((lustraOwnColor().w + lustraLift()) * albedos.z + gloss + 1e-9);
}

// The dot product of this with a look-up's weight is its light for each unit of the body's colour. The side is 0 for a
// sharp look-up, and 1 for a rough one.
highp vec3 lustraBodyMeasure(highp vec3 albedos, highp float side)
{
    highp vec4 old = lustraOwnColor();
    highp float gloss = lustraRoughGloss(albedos);
    highp float byShape = side * 0.33333333 * (1.0 - gloss) / (old.w + lustraLift());
    highp vec3 chroma = old.rgb - old.w;
    highp float doubt = mix(0.15, min(0.05 + gloss, 0.3), side);
    highp float noise = {{HUE_VARIANCE}} * (old.w + lustraLift()) * (old.w + lustraLift()) / (doubt * doubt);
    return (chroma * (old.w / (old.w + lustraLift())) + noise * byShape) / (dot(chroma, chroma) + noise);
}
