using System.CommandLine;
using System.Globalization;

namespace EpiNotebooks.Cli;

/// <summary>The arguments that several verbs share.</summary>
internal static class Arguments
{
    public static readonly Argument<string> ModelFile = new("MODEL") { Description = "A .epi file" };

    public static readonly Option<string[]> Set = new("--set")
    {
        Description = "Sets a parameter or an initial value, or a vector or matrix from a file; may be repeated",
        HelpName = "name=value",
    };

    public static readonly Option<string[]> Input = new("--input")
    {
        Description = "Gives an input its series, from a file with dates or a column t; may be repeated",
        HelpName = "name=FILE",
    };

    public static readonly Option<string> Origin = new("--origin")
    {
        Description = "The date of time 0 for the inputs [default: the first date of each]",
        HelpName = "YYYY-MM-DD",
    };

    public static readonly Option<string> Until = new("--until")
    {
        Description = "The end time",
        HelpName = "T",
        Required = true,
    };

    public static readonly Option<string> Tolerance = new("--tol")
    {
        Description = "The error allowed in a step [default: 1e-8]",
        HelpName = "X",
    };

    public static readonly Option<DecimalMark?> Mark = new("--mark")
    {
        Description = "The decimal mark",
        HelpName = "point|comma",
    };

    public static readonly Option<string> Sheet = new("--sheet")
    {
        Description = "The sheet of a workbook",
        HelpName = "NAME",
    };

    public static readonly Option<string> Encoding = new("--encoding")
    {
        Description = "The encoding, if the guess is wrong",
        HelpName = "NAME",
    };

    public static ReadOptions FileOptions(this ParseResult parsed) =>
        new()
        {
            Mark = parsed.GetValue(Mark),
            Sheet = parsed.GetValue(Sheet),
            Encoding = parsed.GetValue(Encoding),
        };

    public static Model Model(this ParseResult parsed, Terminal terminal)
    {
        var model = EpiNotebooks.Model.Load(parsed.GetRequiredValue(ModelFile));
        DateOnly? origin = parsed.GetValue(Origin) is { } date ? Series.Date(date) : null;
        foreach (var text in parsed.GetValue(Input) ?? [])
            model = InputFiles.Attach(model, text, origin, terminal);
        model.RequireInputs();
        return parsed.WithValues(model, terminal);
    }

    /// <summary>With what --set gives.</summary>
    public static Model WithValues(this ParseResult parsed, Model model, Terminal terminal)
    {
        var assignments = (parsed.GetValue(Set) ?? [])
            .Select(Assignment)
            .ToLookup(each => IsTable(each.Name, each.Value));
        foreach (var (name, path) in assignments[true])
            model = InputFiles.WithTable(model, name, path, terminal);
        return model.With([
            .. assignments[false].Select(each => (each.Name, Number(each.Value, $"--set {each.Name}"))),
        ]);

        bool IsTable(string name, string value) =>
            model.Definition.Lowered.Families.Find(name) is not null && Parse(value) is null;

        static (string Name, string Value) Assignment(string text) =>
            text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value]
                ? (name, value)
                : throw new InputException(
                    $"--set takes name=value, as in --set beta=0.3, but got '{Names.Shortened(text)}'"
                );
    }

    public static double? Number(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Number(text, option.Name) : null;

    /// <summary>A number, or a fraction such as 1/6.</summary>
    public static double Number(string text, string purpose) =>
        text.Replace('−', '-').Split('/').Select(Parse).ToArray() switch
        {
            [{ } whole] => whole,
            [{ } top, { } bottom] => top / bottom,
            _ => throw new InputException(
                $"{purpose} needs a finite number such as 0.5 or 1e-6, but got '{Names.Shortened(text)}'"
            ),
        };

    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
}
