using static System.FormattableString;

namespace EpiNotebooks.Tests;

/// <summary>
/// A random epidemic that mixes the forms of the language. The factor k scales all new infections, the first cases are
/// too few to disturb anyone, and all that varies in time repeats after <see cref="Period"/>.
/// </summary>
internal sealed class MixedEpidemic
{
    public const double Period = 140;

    private readonly Random _random;
    private readonly List<string> _lines = [];

    // What follows each state's name: its index, or nothing.
    private readonly string _g;

    public MixedEpidemic(int seed)
    {
        _random = new Random(seed);
        _g = OneIn(3) ? "[g]" : "";
        Add($"param k = 1, β = {Draw(0.2, 1)}, γ = {Draw(0.1, 0.4)}, μ = {Draw(0.02, 0.05)}, r = {Draw(0.05, 0.5)}");
        Add($"param τ = {Draw(1, 6)}, ν = {Draw(0.01, 0.05)}, size = {Pick("1", "1000", "1e7")}");
        Population();
        Course(Incidence(Contact() + Calendar()));
        Treatment();
    }

    public string Text => string.Join('\n', _lines);

    public Model Model =>
        Model.Parse(Text) is var model && Text.Contains("input", StringComparison.Ordinal)
            ? model.With("x", [0, 1e4], [0.7, 0.7])
            : model;

    private void Population()
    {
        if (_g == "")
        {
            Add($"param N = size");
        }
        else
        {
            Add($"index g = one, two, three");
            Add($"param N[g] = [size, {Draw(0.2, 2)}*size, {Pick("0", "size/2")}]");
            Add($"param C[g, g] = [{Row()}, {Row()}, {Row()}]");
        }
        Add($"state S{_g} = {Draw(0.8, 1)}*N{_g}, I{_g} = 1e-40*N{_g}, R{_g} = 0");
        Add($"infected I");
        Add($"-> S{_g} : {Pick($"μ*N{_g}", $"2*μ*N{_g}*S{_g}/(S{_g} + N{_g}/3 + 1e-9)")}");
        foreach (var state in "SIR")
            Add($"{state}{_g} -> : μ*{state}{_g}");
        if (OneIn(3))
            Add($"S{_g} -> R{_g} : {Pick($"ν*S{_g}", $"min(ν*S{_g}, μ*N{_g}/4)")}");
        if (OneIn(2))
            Add($"R{_g} -> S{_g} : {Pick($"0.03*R{_g}", "after 20", "after 20 in 3 stages")}");

        string Row() => Invariant($"[{Draw(0.1, 1)}, {Draw(0.1, 1)}, {Draw(0.1, 1)}]");
    }

    private string Contact()
    {
        var late = OneIn(4) ? "(t - τ)" : "";
        Add($"let cases = {(_g == "" ? "I" : "sum(b in g, I[b])")}/size");
        Add($"let met{_g} = {(_g == "" ? "I/N" : "sum(b in g, if(N[b] > 0, C[g, b]*I[b]/N[b], 0))")}");
        var brake = Pick(
            "",
            "/(1 + 9*cases)",
            "*exp(-60*cases(t - 3*τ))",
            "*sign(cases)",
            "*if(cases > 0, 0.6, 1)",
            "*max(0.3, 1 - 20*cases)",
            "*(1 + 30*cases)/(1 + 5*cases)"
        );
        return $"k*β*met{_g}{late}{brake}";
    }

    /// <summary>A factor on transmission.</summary>
    private string Calendar()
    {
        switch (_random.Next(14))
        {
            case 0:
                return Invariant($"*(1 + {Draw(0.1, 0.9)}*cos(2*pi*t/{Pick("7", "28", "140")}))");
            case 1:
                return "*if(mod(t, 7) < 5, 1, 0.3)";
            case 2:
                Add($"param open = 1\nat {Draw(0, 20)} every {Pick("7", "10", "35")} : open = 1 - open");
                return "*(0.3 + open)";
            case 3:
                Add($"param n = 0\nat 2 every 2 : n = n + 1");
                return "*if(mod(n, 5) < 2, 1, 0.4)";
            case 4:
                Add($"at {Draw(0, 20)} every 20 : S{_g} = 0.8*S{_g}");
                return "";
            case 5:
                Add($"at 3 every 14 : β = β/2\nat 9 every 14 : β = 2*β");
                return "";
            case 6:
                Add($"input x");
                return "*x";
            default:
                return "";
        }
    }

    private string Incidence(string force) => OneIn(5) ? $"if(cases > 0, {force}*S{_g}, 0)" : $"{force}*S{_g}";

    private void Course(string incidence)
    {
        var isLatent = !OneIn(3);
        Add($"S{_g} -> {(isLatent ? "E" : "I")}{_g} : {incidence}");
        if (isLatent)
        {
            Add($"state E{_g} = 0\ninfected E\nE{_g} -> : μ*E{_g}");
            Add($"E{_g} -> I{_g} : {Pick($"E{_g}/τ", $"50*E{_g}", "after τ", "after τ in 3 stages")}");
        }
        Add($"I{_g} -> R{_g} : {Pick($"γ*I{_g}", $"γ*I{_g}", "after 1/γ", "after 1/γ in 2 stages")}");
    }

    private void Treatment()
    {
        var share = Pick(
            "0",
            "if(cases > 0, r, 0)",
            "if(cases > 0.5, 0, r)",
            "r/(1 + 200*cases)",
            "r*sign(cases)",
            "abs(r - cases)"
        );
        var isPerHead = Text.Contains("after 1/γ", StringComparison.Ordinal) || OneIn(2);
        var rate = isPerHead ? $"{share}*I{_g}" : Pick($"min(r*I{_g}, size/300)", $"max(r*I{_g}/3, r*I{_g})");
        Add($"I{_g} -> : {rate}");
    }

    private void Add(FormattableString line) => _lines.Add(Invariant(line));

    private bool OneIn(int chances) => _random.Next(chances) == 0;

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];

    private double Draw(double low, double high) => Math.Round(low + (high - low) * _random.NextDouble(), 3);
}
