using System.Reflection;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongTestsFirst))]

namespace Lustra.Tests.Support;

/// <summary>
/// The tests of a class run one after another. The classes with most slow tests start first, so that no core idles
/// at the end while one of them finishes.
/// </summary>
public sealed class LongTestsFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [.. testCollections.OrderByDescending(one => SlowTests(one)).ThenBy(one => one.TestCollectionDisplayName)];

    // xUnit makes a collection of each class, and names it "Test collection for CLASS (id: ...)".
    private static int SlowTests(ITestCollection collection) =>
        typeof(LongTestsFirst)
            .Assembly.ExportedTypes.Where(type => collection.TestCollectionDisplayName.Contains($" {type.FullName} "))
            .SelectMany(type => type.GetMethods().Where(method => IsSlow(type) || IsSlow(method)))
            .Count(method => method.IsDefined(typeof(FactAttribute)));

    private static bool IsSlow(MemberInfo member) =>
        member.GetCustomAttributes<TraitAttribute>().Any(trait => trait is { Name: Tier.Name, Value: Tier.Slow });
}
