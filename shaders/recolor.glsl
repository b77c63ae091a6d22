// Gives a set's body another colour and leaves its gloss. The set is likened to diffuse light and two highlights, whose
// numbers come in pairs, and that likeness tells how much of each value is body. BodyModel.cs is the same in C#.

// The set's own colour, as glTF's base colour; and in w the mean of its channels.
highp vec4 lustraOwnColor()
{
    return vec4({{COLOR}});
}

// A body that is darker than 0.05 shows too little of its own shape. The likeness makes up the rest.
highp float lustraLift()
{
    return {{LIFT}};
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

highp float lustraGrey(highp vec3 value)
{
    return (value.r + value.g + value.b) * 0.33333333;
}

// Where a cosine lies among the knots of the albedos.
highp float lustraKnot(highp float cosine)
{
    return (sqrt(max(cosine, 0.0)) - 0.25) * 6.6666667;
}

// The albedo with a black body, and in w that of a unit of colour. Both are over the set's grey albedo plus 0.02.
highp vec4 lustraBodyParts(highp float knot)
{
    highp vec4 sum = vec4({{FIRST_PARTS}});
    sum += vec4({{PARTS_RISE}}) * clamp(knot - {{KNOT}}, 0.0, 1.0);
    return sum;
}

// The change of colour. It is cut where body and gloss together would reflect more than they receive.
highp vec3 lustraColorChange(highp vec3 color, highp float knot)
{
    highp float brightest = {{FIRST_BRIGHTEST}};
    brightest += {{BRIGHTEST_RISE}} * clamp(knot - {{KNOT}}, 0.0, 1.0);

    // The own colour is taken off last. Otherwise Mesa miscompiles a constant colour that makes a channel darker.
    return min(color, max(vec3(brightest, brightest, brightest), lustraOwnColor().rgb)) - lustraOwnColor().rgb;
}

// Light after that change, from what it would be with a black body and what a unit of colour adds. A channel that gets
// darker fades, and so keeps its own shape.
highp vec3 lustraChanged(highp vec3 value, highp vec3 change, highp vec3 black, highp float unit)
{
    highp vec3 fading = min(change, vec3(0.0, 0.0, 0.0)) * (1.0 / (lustraOwnColor().rgb + 1e-4));
    return value + fading * (value - black) + max(change, vec3(0.0, 0.0, 0.0)) * unit;
}

// A value with a black body. That lacks the body's share of any change of hue with angle, such as a film's.
highp vec3 lustraBlack(highp vec3 value, highp float unit, highp float share)
{
    highp vec3 rest = value - lustraOwnColor().rgb * unit;
    return max(rest - (rest - lustraGrey(rest)) * share, vec3(0.0, 0.0, 0.0));
}

// A value of pi f in the new colour. The variance is that of each slope by which the value was blurred.
highp vec3 lustraRecolor(
    highp vec3 value, highp vec3 color, highp vec3 normal, highp vec3 light, highp vec3 view, highp float variance)
{
    // Near the horizon the likeness keeps its shape, and a value may exceed it further.
    const highp float least = 0.12;
    highp vec2 cosines = max(vec2(dot(normal, light), dot(normal, view)), vec2(least, least));
    highp float raised = least / clamp(min(dot(normal, light), dot(normal, view)), 1e-4, least);
    highp vec3 halfway = light + view;
    highp vec3 across = cross(normal, halfway);
    highp float tanSquared = dot(across, across) / (dot(normal, halfway) * dot(normal, halfway) + 1e-6);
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
    highp float grey = lustraGrey(value);
    highp float perWhole = 1.0 / ((old.w + lustraLift()) * body + gloss + 1e-9);
    highp float byShape = body * min((grey + lustraLift() * body) * perWhole, {{CAP}} * raised);

    // A colourless gloss adds nothing to the chroma. The two estimates are weighted by their variances.
    highp vec3 chroma = old.rgb - old.w;
    highp float doubt = byShape * min(0.05 + gloss * perWhole, 0.3);
    highp float weight = doubt * doubt;
    highp float noise = {{HUE_VARIANCE}} * grey * grey + 1e-12;
    highp float unit = max(weight * dot(value, chroma) + noise * byShape, 0.0) / (weight * dot(chroma, chroma) + noise);
    highp float share = min(old.w * max(unit, byShape) / (grey + 1e-9), 1.0);
    highp vec3 change = lustraColorChange(color, lustraKnot(min(cosines.x, cosines.y)));
    return lustraChanged(value, change, lustraBlack(value, unit, share), unit);
}

// An albedo after a change of colour, with the parts at its view.
highp vec3 lustraChangedAlbedo(highp vec3 albedo, highp vec3 change, highp vec4 parts)
{
    highp vec4 scaled = parts * (lustraGrey(albedo) + 0.02);
    return lustraChanged(albedo, change, scaled.rgb, scaled.w);
}

// Look-ups of the environment are of two kinds, which this tells apart by their roughness: 0 is sharp, and 1 rough.
highp float lustraLookUpKind(highp float roughness)
{
    highp vec2 split = vec2({{SPLIT}});
    return clamp((roughness - split.x) * split.y, 0.0, 1.0);
}

// The body's share of each kind. The fields are the fractions of the body and of the gloss that are sharp.
highp vec2 lustraBodyShares(highp vec4 parts)
{
    highp vec2 sharp = vec2({{IN_SHARP}});
    highp vec2 body = vec2(sharp.x, 1.0 - sharp.x) * (lustraOwnColor().w * parts.w);
    return body / (body + vec2(sharp.y, 1.0 - sharp.y) * lustraGrey(parts.rgb) + 1e-9);
}

// The share of the body that a look-up of diffuse light supplies, because the set is too dark to have it.
highp float lustraLiftedShare()
{
    return {{LIFTED_SHARE}};
}

// The dot product of this with a look-up's weight is its light for each unit of colour. The share is the body's in it.
highp vec3 lustraBodyMeasure(highp float share)
{
    highp vec4 old = lustraOwnColor();
    highp float level = old.w + 0.1 * lustraLift();
    highp vec3 chroma = old.rgb - old.w;
    highp float doubt = min(1.05 - share, 0.3);
    highp float noise = {{HUE_VARIANCE}} * level * level / (doubt * doubt);
    return (chroma + noise * share / (3.0 * level)) * ((1.0 - lustraLiftedShare()) / (dot(chroma, chroma) + noise));
}
