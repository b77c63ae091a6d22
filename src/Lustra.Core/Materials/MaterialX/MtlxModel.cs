using System.Globalization;
using System.Text.Json.Nodes;
using Lustra.Imaging.Color;
using Lustra.Materials.Binding;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Slabs;

namespace Lustra.Materials.MaterialX;

/// <summary>Writes a shader node as model JSON. What JSON's maps cannot say is baked to an image in memory.</summary>
internal sealed class MtlxModel(MtlxElement shader, SurfaceNode kind, MtlxImages images, MaterialLoader loader)
{
    // The OpenPBR project's own metals pass 1 by this much.
    private const float Leeway = 0.02f;

    public JsonObject Write(SurfaceValues values)
    {
        JsonObject model = new() { ["model"] = OpenPbr.Definition.Name };
        if (kind.Dialect != Dialect.OpenPbr)
        {
            model[OpenPbr.DialectChoice.Name] = OpenPbr.DialectChoice.Choices[(int)kind.Dialect];
        }

        foreach (var (parameter, (value, input)) in values.All)
        {
            model[parameter.Name] = value.Constant is { } constant
                ? Constant(parameter, constant, input)
                : Map(parameter, value, input);
        }

        Signal? own = Normals(kind.Normal.Base),
            coat = values.IsOn(OpenPbr.CoatWeight) ? Normals(kind.Normal.Coat) : own;
        if (own is not null && (own == coat || (own.Ramp is not null && own.Ramp == coat?.Ramp)))
        {
            JsonObject bumpy = new() { ["model"] = NormalMapped.Definition.Name };
            AddNormals(bumpy, own, kind.Normal.Base, slab: null);
            bumpy["base"] = model;
            return bumpy;
        }

        AddNormals(model, own, kind.Normal.Base, OpenPbr.Normals);
        AddNormals(model, coat, kind.Normal.Coat, OpenPbr.CoatNormals);
        return model;
    }

    // Through text, so that 0.3f is written as 0.3.
    private static JsonNode Number(float value) =>
        double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static JsonNode Value(RangeParameter parameter, Vector4 value, MtlxElement input)
    {
        Rgb color = parameter is ColorParameter ? Rgb.From(value) : new(value.X);
        return !color.IsFinite ? throw input.Error(Code.BadContent, $"{input} is infinite or no number. Fix that.")
            : color.Min == color.Max ? Number(color.R)
            : new JsonArray(Number(color.R), Number(color.G), Number(color.B));
    }

    // The image's repeat, if a map can place it.
    private static float? RepeatOf(Ramp ramp) =>
        ramp.Image is { Scale: var scale, Offset: var offset }
        && scale.X == scale.Y
        && scale.X > 0
        && Vector2.Distance(offset, Vector2.Round(offset)) < 1e-5f
            ? scale.X
            : null;

    private JsonNode Constant(RangeParameter parameter, Vector4 value, MtlxElement input)
    {
        Vector4 clipped = Vector4.Clamp(value, new((float)parameter.Min), new((float)parameter.Max));
        JsonNode given = Value(parameter, value, input);
        if (Rgb.From(Vector4.Abs(value - clipped)).Max > Leeway)
        {
            loader.Warn(
                Code.ValueClipped,
                $"{input} comes to {given.ToJsonString()}{(parameter is ColorParameter ? " in Rec. 709" : "")}, and "
                    + $"is clipped to the range {parameter.RangeText}."
            );
        }

        return Value(parameter, clipped, input);
    }

    private JsonObject Map(RangeParameter parameter, Signal value, MtlxElement input)
    {
        Vector3 channels = value.Ramp?.Channels.AsVector3() ?? default;
        bool isOneChannel = parameter is NumberParameter || channels == new Vector3(channels.X),
            isPlain = isOneChannel || channels == new Vector3(0, 1, 2);
        JsonObject map = [];
        if (value.Ramp is not { } ramp || RepeatOf(ramp) is not { } repeat || !isPlain)
        {
            (map["image"], repeat) = Baked(value, input);
            ramp = new(null, default, Vector4.Zero, Vector4.One);
        }
        else
        {
            (map["image"], map["space"]) = (ramp.Image!.File, channels.X == 3 ? NamedSpaces.Linear : ramp.Image.Space);
            if (isOneChannel)
            {
                map["channel"] = MapBinder.Channels[(int)channels.X];
            }
        }

        (map["black"], map["white"]) = (Value(parameter, ramp.Black, input), Value(parameter, ramp.White, input));
        (map["spacing"], map["repeat"]) = ("steps", Number(repeat));
        return map;
    }

    // Null if the input leaves the normal as it is.
    private Signal? Normals(string name)
    {
        Signal? normal = MtlxGraph.Evaluate(shader.Child(name), images, isDirection: true);
        return normal is null || normal.Constant is { X: 0, Y: 0 } ? null
            : loader.AskIfNormalsAreDirectX() ? normal * new Vector4(1, -1, 1, 1)
            : normal;
    }

    // Without a slab, the model is the one that puts a normal map over all of another.
    private void AddNormals(JsonObject model, Signal? normal, string input, SlabNormals? slab)
    {
        if (normal is null)
        {
            return;
        }

        string key = (slab ?? OpenPbr.Normals).Picture.Name;
        if (
            normal.Ramp is { Image.Space: NamedSpaces.Linear, White.X: >= 0 and <= 10 and var strength } ramp
            && ramp.Channels.AsVector3() == new Vector3(0, 1, 2)
            && ramp.White.AsVector3() == new Vector3(strength, strength, 1)
            && ramp.Black.AsVector3() == -ramp.White.AsVector3()
            && RepeatOf(ramp) is { } repeat
        )
        {
            model[key] = ramp.Image.File;
            model[(slab?.Strength ?? NormalMapped.Strength).Name] = Number(strength);
        }
        else
        {
            (model[key], repeat) = Baked((normal + 1) * 0.5f, shader.Child(input)!);
        }

        model[(slab?.Repeat ?? NormalMapped.Repeat).Name] = Number(repeat);
    }

    private (JsonNode Image, float Repeat) Baked(Signal value, MtlxElement input)
    {
        var (image, repeat) = SignalBaker.Bake(value, images, input);
        JsonNode standIn = $"({input.Name})";
        loader.InMemory[standIn] = image;
        return (standIn, repeat);
    }
}
