using Xunit.Abstractions;

[assembly: TestCollectionOrderer("EpiNotebooks.Tests.LongestFirst", "EpiNotebooks.Tests")]

namespace EpiNotebooks.Tests;

/// <summary>The tests of a class run one after another, so a long class that starts late leaves cores idle.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        nameof(SameNumbersTests),
        nameof(NotebookTests),
        nameof(LivePageTests),
        nameof(DocsTests),
        nameof(RunTests),
        nameof(RealKernelTests),
        nameof(PackageTests),
        nameof(CourseTests),
        nameof(JupyterLabTests),
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(each => (uint)Array.IndexOf(Longest, each.DisplayName.Split('.')[^1]));
}
