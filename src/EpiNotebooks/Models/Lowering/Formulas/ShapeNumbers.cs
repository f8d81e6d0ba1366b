using System.Globalization;

namespace EpiNotebooks;

/// <summary>
/// Reads the numbers that decide how many states a model has. A parameter may give one, and then cannot be set.
/// </summary>
internal sealed class ShapeNumbers(ModelSyntax syntax)
{
    private readonly Dictionary<string, Requirement> _requirements = [];

    public IEnumerable<Requirement> Requirements => _requirements.Values;

    /// <param name="written">A number, or the name of a parameter.</param>
    /// <param name="role">What it is, for messages.</param>
    public double Whole(Token written, string role)
    {
        var value =
            written.Kind == TokenKind.Number
                ? double.Parse(written.Text, CultureInfo.InvariantCulture)
                : FromParameter(written, role);
        return double.IsInteger(value) ? value : throw written.Error($"{role} must be a whole number");
    }

    private double FromParameter(Token name, string role)
    {
        var declared = syntax.Declarations.Find(each => each.Name.Spelling == name.Text);
        if (declared is not { Kind: NameKind.Parameter, IsOpen: false, Value: NumberSyntax number })
            throw name.Error($"{role} must be a number, or a parameter that is declared as one");
        _requirements[name.Text] = new Requirement(
            Compose.Of(name, $"{name} >= {number} and {name} <= {number}"),
            $"{name.Quoted} is {role}, so it can be changed only in the model's text",
            FixesShape: true
        );
        return number.Value;
    }
}
