using Lustra.Reflectance.Slabs;
using static Lustra.Reflectance.Models.OpenPbr;

namespace Lustra.Materials.MaterialX;

/// <summary>The model's parameters as a shader node sets them. A layer that is off is not read.</summary>
internal sealed class SurfaceValues
{
    private readonly MtlxElement shader;
    private readonly SurfaceNode kind;
    private readonly MtlxImages images;

    public SurfaceValues(MtlxElement shader, SurfaceNode kind, MtlxImages images)
    {
        (this.shader, this.kind, this.images) = (shader, kind, images);
        RefuseUnknownInputs();
        RefuseMissingLobes();
        foreach (Link link in kind.Links.Where(link => link.Parameter.Needs is not { } weight || IsOn(weight)))
        {
            if ((In(link.Input) ?? DefaultOf(link)) is { } value)
            {
                // Where a layer has no weight of its own, its thickness or its colour turns it on.
                bool isSwitch = link.Parameter.Needs is null && kind.Links.Count(o => o.Input == link.Input) > 1;
                Set(link.Parameter, isSwitch ? (value.Is(0) ? 0 : 1) : value * link.Factor, link.Input);
            }
        }

        Turn(Rotation, kind.Tangent.Base);
        Turn(CoatRotation, kind.Tangent.Coat);
        if (kind.Dialect == Dialect.StandardSurface && IsOn(CoatWeight))
        {
            AffectByCoat();
        }

        if (kind.Dialect == Dialect.Gltf)
        {
            FoldIntoIor();
        }
    }

    /// <summary>Each with the element that messages name for it.</summary>
    public Dictionary<RangeParameter, (Signal Value, MtlxElement Input)> All { get; } = [];

    public bool IsOn(NumberParameter weight) => ValueOf(weight).Constant is not { X: <= 0 };

    /// <summary>What the shader has that a BRDF cannot hold, in words.</summary>
    public IEnumerable<string> Losses()
    {
        bool isGltf = kind.Dialect == Dialect.Gltf;
        (bool IsUsed, string Input)[] all =
        [
            (Differs(kind.Emission.Amount, 0) && !Is(kind.Emission.Scale, 0), kind.Emission.Amount),
            (Differs(kind.Opacity, 1) && (!isGltf || Differs("alpha_mode", 0)), kind.Opacity),
            (Differs("occlusion", 1), "occlusion"),
        ];
        return from loss in all where loss.IsUsed select $"'{loss.Input}'";
    }

    private Signal? In(string name) => name.Length > 0 ? MtlxGraph.Evaluate(shader.Child(name), images) : null;

    private bool Is(string name, float value) => Tested(name)?.Is(value) == true;

    private bool Differs(string name, float usual) => Tested(name)?.Is(usual) == false;

    // An input that is only tested may depend on any node, and is then taken to vary.
    private Signal? Tested(string name)
    {
        try
        {
            return In(name);
        }
        catch (LustraException e) when (e.Diagnostic.Kind == Code.Unsupported)
        {
            return MtlxImages.Coordinates;
        }
    }

    private Signal ValueOf(RangeParameter parameter) =>
        All.TryGetValue(parameter, out var given) ? given.Value
        : parameter is ColorParameter color ? color.Default.ToVector4(1)
        : ((NumberParameter)parameter).Default;

    private void Set(RangeParameter parameter, Signal value, string input) =>
        All[parameter] = (value, shader.Child(input) ?? shader);

    private Signal? DefaultOf(Link link)
    {
        bool isFirstVersion =
            kind.Dialect == Dialect.StandardSurface
            && (shader["version"] == "1.0.0" || shader["nodedef"] == "ND_standard_surface_surfaceshader_100");
        float? usual =
            isFirstVersion && link.Parameter == BaseWeight ? 0.8f
            : isFirstVersion && link.Parameter == BaseColor ? 1
            : link.Default;
        return usual is { } value ? (Signal)value : null;
    }

    private void RefuseUnknownInputs()
    {
        string[] known = [.. kind.KnownInputs.Except([""])];
        foreach (MtlxElement input in shader.Inputs)
        {
            bool isOther = kind.Others.Any(start => input.Name.StartsWith(start, StringComparison.Ordinal));
            if (!isOther && !known.Contains(input.Name))
            {
                throw input.Error(
                    Code.Unsupported,
                    $"{input} is not one that Lustra knows in {kind.Category}. Remove it, or did you mean "
                        + $"'{Wording.Nearest(input.Name, known)}'?"
                );
            }
        }
    }

    private void RefuseMissingLobes()
    {
        string InputOf(Parameter parameter) => Array.Find(kind.Links, link => link.Parameter == parameter)?.Input ?? "";

        // A metal passes no light, and a thin wall turns subsurface scattering into transmission.
        bool isMetal = kind.Dialect == Dialect.Gltf ? !Differs(InputOf(Metalness), 1) : Is(InputOf(Metalness), 1);
        string[] transmitting = [kind.Refused[0], Differs(kind.ThinWalled, 0) ? InputOf(SubsurfaceWeight) : ""];
        if (!isMetal && Array.Find(transmitting, name => Differs(name, 0)) is { } clear)
        {
            throw shader.Child(clear)!.Error(
                Code.Unsupported,
                $"{shader.Child(clear)} lets light through, and a BRDF holds no transmission. Set it to 0 for an "
                    + $"opaque material."
            );
        }

        if (Array.Find(kind.Refused[1..], name => Differs(name, 0)) is { } lobe)
        {
            throw shader.Child(lobe)!.Error(
                Code.Unsupported,
                $"{shader.Child(lobe)} adds a lobe that OpenPBR 1.1 lacks. Set it to 0."
            );
        }
    }

    private void Turn(NumberParameter rotation, string name)
    {
        if (!IsOn(rotation.Needs!))
        {
            return;
        }

        Signal degrees = ValueOf(rotation);
        if (MtlxGraph.Evaluate(shader.Child(name), images, isDirection: true) is { } tangent)
        {
            degrees += tangent.Constant is { } along
                ? MathF.Atan2(along.Y, along.X) / Directions.Degree
                : throw shader.Child(name)!.Error(
                    Code.Unsupported,
                    $"{shader.Child(name)} varies over the surface, which is unsupported. Use the mesh's tangents."
                );
        }

        degrees = degrees.Constant is { } angle ? MathF.IEEERemainder(angle.X, 360) : degrees;
        if (!degrees.Is(0) || All.ContainsKey(rotation))
        {
            All[rotation] = (degrees, All.GetValueOrDefault(rotation).Input ?? shader);
        }
    }

    private void AffectByCoat()
    {
        if (In("coat_affect_roughness") is { } rougher && !rougher.Is(0))
        {
            Signal share = rougher * ValueOf(CoatWeight) * ValueOf(CoatRoughness);
            Set(Roughness, Signal.Mix(ValueOf(Roughness), 1, share), "coat_affect_roughness");
        }

        if (In("coat_affect_color") is { } darker && !darker.Is(0))
        {
            Signal Wet(ColorParameter color) =>
                ValueOf(color).With(1 + (darker * ValueOf(CoatWeight)), (x, y) => MathF.Pow(MathF.Max(x, 0), y));

            Set(BaseColor, Signal.Mix(Wet(BaseColor), ValueOf(BaseColor), ValueOf(Metalness)), "coat_affect_color");
            if (IsOn(SubsurfaceWeight))
            {
                Set(SubsurfaceColor, Wet(SubsurfaceColor), "coat_affect_color");
            }
        }
    }

    // glTF's index of 0 stands for an infinite one, and its specular colour may raise the reflectance.
    private void FoldIntoIor()
    {
        if (ValueOf(Ior).Is(0))
        {
            Set(Ior, (float)Ior.Max, "ior");
        }

        if (ValueOf(SpecularColor).Constant is { } color && Rgb.From(color).Max is > 1 and var largest)
        {
            Signal raised = ValueOf(Ior).Map(ior => BaseOptics.WithReflectance(new(ior), new(largest))[0]);
            Set(Ior, raised.With((float)Ior.Max, MathF.Min), "specular_color");
            Set(SpecularColor, color / largest, "specular_color");
        }
    }
}
