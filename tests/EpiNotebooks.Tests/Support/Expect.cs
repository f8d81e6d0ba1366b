namespace EpiNotebooks.Tests;

internal static class Expect
{
    /// <summary>A model written on one line, with ; between its statements.</summary>
    public static Model M(string text) => Model.Parse(text.Replace(';', '\n'));

    public static void Close(double expected, double actual, double relative = 1e-7) =>
        Assert.True(
            Math.Abs(actual - expected) <= relative * Math.Abs(expected),
            $"expected {expected:R} within {relative:G2}, but got {actual:R} (off by {actual / expected - 1:G2})"
        );

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double relative = 1e-7)
    {
        Assert.True(
            expected.Count() == actual.Count(),
            $"expected [{string.Join(", ", expected)}], but got [{string.Join(", ", actual)}]"
        );
        foreach (var (wanted, found) in expected.Zip(actual))
            Close(wanted, found, relative);
    }

    public static void Near(double expected, double actual, double absolute) =>
        Assert.Equal(expected, actual, absolute);

    public static void Mentions(string text, params string[] parts)
    {
        foreach (var part in parts)
        {
            Assert.True(
                text.Contains(part, StringComparison.Ordinal),
                $"expected \"{part}\" in: {text[..Math.Min(text.Length, 3000)]}"
            );
        }
    }

    public static void Rejected(Func<object> action, params string[] parts) =>
        Mentions(Assert.Throws<InputException>(action).Message, parts);
}
