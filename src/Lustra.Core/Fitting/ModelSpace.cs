using System.Globalization;
using System.Text.Json.Nodes;
using Lustra.Materials.Binding;
using Lustra.Reflectance.Models;

namespace Lustra.Fitting;

/// <summary>
/// A parameter that the fit may change, and the index of its first value in a point. A colour has three.
/// </summary>
internal sealed record FreeParameter(RangeParameter Parameter, Scale Scale, int First)
{
    public int Count => Parameter is ColorParameter ? 3 : 1;

    /// <summary>
    /// Whether it is a reflectance, which scales the BRDF, as opposed to a shape such as a roughness.
    /// </summary>
    public bool IsReflectance => Parameter is ColorParameter { IsLogarithmic: false, Min: 0 };

    public double Default(int channel) =>
        Parameter is ColorParameter color ? color.Default[channel] : ((NumberParameter)Parameter).Default;
}

/// <summary>
/// Maps the points of a unit cube to models. Whatever the JSON template gives is fixed, and each value that it leaves
/// out is an axis of the cube.
/// </summary>
internal sealed class ModelSpace
{
    private readonly bool isIsotropic;
    private readonly Subtree root;
    private readonly List<int> lobeEnds = [];

    /// <summary>
    /// Takes a template that is known to load. For an isotropic source, roughness is the same both ways.
    /// </summary>
    public ModelSpace(Catalog catalog, JsonObject template, bool isIsotropic)
    {
        this.isIsotropic = isIsotropic;
        root = Term(catalog, new(template, FitOptions.ModelLabel), catalog.List()[0].Name, isRoot: true);
    }

    public List<FreeParameter> Unknowns { get; } = [];

    public int Size { get; private set; }

    /// <summary>How many lobes the model has if it is a sum, or else 0.</summary>
    public int LobeCount => lobeEnds.Count;

    public int LobeOf(FreeParameter unknown) => lobeEnds.FindIndex(end => unknown.First < end);

    /// <summary>
    /// Whether the other's unknowns are the first of these, so that its points can start a search here.
    /// </summary>
    public bool Extends(ModelSpace other) =>
        other
            .Unknowns.Select(u => u.Parameter)
            .SequenceEqual(Unknowns.Take(other.Unknowns.Count).Select(u => u.Parameter));

    public Brdf Build(double[] point) => (Brdf)root.Build(point);

    /// <summary>The point with every reflectance multiplied by a factor.</summary>
    public double[] Dimmed(double[] point, double factor) =>
        [
            .. from unknown in Unknowns
            from unit in point.Skip(unknown.First).Take(unknown.Count)
            select unknown.IsReflectance ? unknown.Scale.ToUnit(factor * unknown.Scale.FromUnit(unit)) : unit,
        ];

    public JsonObject Describe(double[] point) => root.Describe(point)!.AsObject();

    private static JsonValue Printed(double value) =>
        JsonValue.Create(
            double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        );

    // A fit sees only f, which has no delta peak. So a perfect mirror becomes a narrow lobe, as the target's does.
    private static object WithMirrorInValues(object term) => (term as Brdf)?.BlurMirror() ?? term;

    private static LustraException Unfit(Field field) =>
        field.Error($"a fit cannot hold files or presets. Name models and terms from {ModelOption.Catalogs}.");

    private static Subtree Held(Parameter parameter, Field field)
    {
        object held = new ValueBinder(new(Disk.None), _ => throw Unfit(field)).Bind(parameter, field);
        return new(_ => held, _ => field.Node?.DeepClone());
    }

    private bool IsFree(RangeParameter parameter, Field owner) =>
        owner[parameter.Name].Node is null
        && (parameter.InFits == FitRole.Free || (parameter.InFits == FitRole.FreeWithGrain && !isIsotropic))
        && (
            parameter.Needs is not { } weight
            || IsFree(weight, owner)
            || Held(weight, owner[weight.Name]).Build([]) is ScalarInput { Mean: > 0 }
        );

    private Subtree Term(Catalog catalog, Field field, string defaultName, bool isRoot = false)
    {
        Field named = field.Node is JsonObject ? field[catalog.Key] : field;
        Definition definition =
            catalog.Find(named.Node is null ? defaultName : named.Text("a name")) is { } found
            && field["material"].Node is null
                ? found
                : throw Unfit(field);
        var parts = new Dictionary<string, Subtree>();
        foreach (Parameter parameter in definition.Parameters.Where(p => !p.IsOptional || field[p.Name].Node != null))
        {
            Field given = field[parameter.Name];
            parts[parameter.Name] = parameter switch
            {
                ListParameter list => List(list, given, isRoot && definition == Sum.Definition ? lobeEnds : []),
                TermParameter term => Term(term.Catalog, given, term.Default),
                NumberParameter { Follows: { } leader } when given.Node is null && isIsotropic => parts[
                    leader.Name
                ] with
                {
                    Describe = _ => null,
                },
                RangeParameter range when !IsFree(range, field) => Held(parameter, given),
                _ => Value(parameter, given),
            };
        }

        return new(
            point =>
                WithMirrorInValues(
                    definition.Create(
                        new(
                            parts.ToDictionary(part => part.Key, part => part.Value.Build(point)),
                            problem => field.Error(problem),
                            _ => { }
                        )
                    )
                ),
            point => new JsonObject([
                new(catalog.Key, definition.Name),
                .. parts
                    .Select(part => KeyValuePair.Create(part.Key, part.Value.Describe(point)))
                    .Where(part => part.Value is not null),
            ])
        );
    }

    private Subtree List(ListParameter list, Field field, List<int> ends)
    {
        List<(Subtree Item, Subtree Weight)> items = [];
        foreach (Field item in field.Node is JsonArray ? field.Items() : [field])
        {
            items.Add((Term(list.Catalog, item, list.Default), Value(list.Weight, item[list.Weight.Name])));
            ends.Add(Size);
        }

        return new(
            point => items.Select(entry => (entry.Item.Build(point), entry.Weight.Build(point))).ToArray(),
            point => new JsonArray([
                .. items.Select(entry =>
                {
                    JsonNode item = entry.Item.Describe(point)!;
                    item[list.Weight.Name] = entry.Weight.Describe(point);
                    return item;
                }),
            ])
        );
    }

    private Subtree Value(Parameter parameter, Field field)
    {
        if (parameter is not RangeParameter range || field.Node is not null)
        {
            return Held(parameter, field);
        }

        var unknown = new FreeParameter(range, new(range), Size);
        Unknowns.Add(unknown);
        Size += unknown.Count;
        double At(double[] point, int channel) => unknown.Scale.FromUnit(point[unknown.First + channel]);
        float Input(double[] point, int channel) => range.ToInput(At(point, channel));
        return range is ColorParameter
            ? new(
                point => new ColorInput(new(Input(point, 0), Input(point, 1), Input(point, 2))),
                point => new JsonArray(Printed(At(point, 0)), Printed(At(point, 1)), Printed(At(point, 2)))
            )
            : new(point => new ScalarInput(Input(point, 0)), point => Printed(At(point, 0)));
    }

    private sealed record Subtree(Func<double[], object> Build, Func<double[], JsonNode?> Describe);
}
