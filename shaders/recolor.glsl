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

// By the view's cosine: the albedo of a unit of colour, and the red and green of the body's change of hue, all over
// the set's grey albedo plus 0.02; and the brightest colour that leaves the gloss its share of the light.
highp vec4 lustraBodyAt(highp float cosine)
{
    highp float place = (sqrt(max(cosine, 0.0)) - 0.25) * 6.6666667;
    highp vec4 sum = vec4({{FIRST_KNOT}});
    sum += vec4({{RISE}}) * clamp(place - {{KNOT}}, 0.0, 1.0);
    return sum;
}

highp vec3 lustraColorChange(highp vec3 color, highp float brightest)
{
    highp vec3 own = lustraOwnColor().rgb;
    return min(color - own, max(brightest - own, vec3(0.0, 0.0, 0.0)));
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
    highp vec3 change = lustraColorChange(color, lustraBodyAt(min(cosines.x, cosines.y)).w);
    return max(value + change * unit + lustraFading(change) * lustraHueShift(value, unit) * share, vec3(0.0, 0.0, 0.0));
}

// An albedo in the new colour, where the body is as lustraBodyAt gives it.
highp vec3 lustraRecolorAlbedo(highp vec3 albedo, highp vec3 color, highp vec4 body)
{
    highp vec3 change = lustraColorChange(color, body.w);
    highp vec3 parts = change * body.x + lustraFading(change) * vec3(body.y, body.z, -body.y - body.z);
    return max(albedo + parts * ((albedo.r + albedo.g + albedo.b) * 0.33333333 + 0.02), vec3(0.0, 0.0, 0.0));
}

// How far a look-up of the environment with this roughness is the body's. The gloss has the sharp ones, unless a
// metal's highlight is as sharp.
highp float lustraBodySide(highp float roughness)
{
    highp vec2 own = sqrt(vec2({{ALPHAS}}));
    highp vec2 metals = mix(vec2(1.0, 1.0), own, step(vec2(0.15, 0.15), vec2({{METAL}})));
    highp float body = min(metals.x, metals.y);
    highp vec2 glosses = own * step(vec2(0.004, 0.004), vec2({{GLOSS}})) * step(1.2 * own, vec2(body, body));
    highp float gloss = max(glosses.x, glosses.y);
    highp float side = smoothstep(min(mix(gloss, body, 0.35), 0.55), min(mix(gloss, body, 0.65), 0.75), roughness);
    return gloss > 0.0 ? side : 1.0;
}

// The share of the body that a look-up of diffuse light supplies, because the set is too dark to have it.
highp float lustraLiftedShare()
{
    return dot(vec4({{DIFFUSE}}), vec4(1.0, 1.0, 1.0, 1.0)) * lustraLift() / (lustraOwnColor().w + lustraLift());
}

// The body's share of the rough look-ups, from its share of all of them.
highp float lustraRoughShare(highp vec4 body)
{
    highp vec2 own = sqrt(vec2({{ALPHAS}}));
    highp vec2 gloss = vec2({{GLOSS}}) + 0.01 * vec2({{GRAZING}}) + 1e-9;
    highp float rough = dot(gloss, vec2(lustraBodySide(own.x), lustraBodySide(own.y))) / (gloss.x + gloss.y);
    highp vec4 albedo = vec4({{ALBEDO}});
    highp float guarded = 1.0 + 0.02 / ((albedo.r + albedo.g + albedo.b) * 0.33333333 + 1e-3);
    highp float share = clamp(lustraOwnColor().w * body.x * guarded, 1e-3, 1.0);
    return share / mix(rough, 1.0, share);
}

// The dot product of this with a look-up's weight is its light for each unit of the body's colour. The share is the
// body's in it.
highp vec3 lustraBodyMeasure(highp float share)
{
    highp vec4 old = lustraOwnColor();
    highp float level = old.w + 0.1 * lustraLift();
    highp vec3 chroma = old.rgb - old.w;
    highp float doubt = min(1.05 - share, 0.3);
    highp float noise = {{HUE_VARIANCE}} * level * level / (doubt * doubt);
    return (1.0 - lustraLiftedShare()) * (chroma + noise * share / (3.0 * level)) / (dot(chroma, chroma) + noise);
}
