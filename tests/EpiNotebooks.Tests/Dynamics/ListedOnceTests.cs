using static System.FormattableString;

namespace EpiNotebooks.Tests;

/// <summary>Equilibria and Hopf points that rounding could multiply or hide, and models of many groups.</summary>
public class ListedOnceTests
{
    [Theory]
    [InlineData("state x = 0.1, y = 0; x' = y; y' = exp(1) - exp(x + 1) + (a - 1)*y - y^3", 1, 1.6487212707)]
    [InlineData("state x = 0.1, y = 0; x' = y; y' = 0.3 - 0.1*(x + 3) + (a - 1)*y - y^3", 1, 0.3162277660)]
    [InlineData("state x = 1, y = 0; x' = y; y' = 2 - exp(x) + (a - 1)*y - y^3", 1, 1.4142135624)]
    [InlineData("state x = 0.1; x' = -a*(exp(x(t - 1) + 1) - exp(1))", Math.PI / 2 / Math.E, Math.PI / 2)]
    [InlineData("state x = 0.1; x' = a*(0.9 - 3*(x(t - 1) + 0.1 + 0.2))", Math.PI / 6, Math.PI / 2)]
    [InlineData("state x = 0.1, y = 0.1; x' = -a*x(t - 1); y' = -a*y(t - 1)", Math.PI / 2, Math.PI / 2)]
    public void One_Hopf_point_is_listed_once(string text, double value, double omega)
    {
        var model = M("param a = 0.5;" + text);
        var diagram = model.Branches("a", 0.1, 2);
        Assert.Single(model.Equilibria());
        Assert.Single(diagram.Branches);
        Assert.Empty(diagram.Warnings);
        Close(value, Assert.Single(diagram.HopfPoints).Value, 1e-9);
        Close(omega, diagram.HopfPoints[0].Omega, 1e-9);
    }

    [Fact]
    public void Roots_that_change_sides_without_a_crossing_are_reported()
    {
        var diagram = M("param a = 0; state x = 1, y = 0; x' = y; y' = -x + if(a > 1, 0.5, -0.5)*y")
            .Branches("a", 0, 2);
        Assert.Empty(diagram.HopfPoints);
        Mentions(Assert.Single(diagram.Warnings), "near a = ", "no crossing found");
    }

    [Fact]
    public void Sixteen_groups_have_two_equilibria()
    {
        var equilibria = Groups(16).Equilibria();
        Assert.Equal([true, false], equilibria.Select(each => each.IsDiseaseFree));
        Close(1000 / GroupR0, equilibria[1]["S3"], 1e-9);
    }

    [Fact]
    public void A_hundred_groups_with_equal_contacts_in_all_have_the_R0_of_one()
    {
        var model = Groups(100);
        Close(GroupR0, model.R0(), 1e-12);
        Close(1, model.Elasticities()["β"], 1e-10);
        Close(GroupR0, model.Simulate(0).Rt(0), 1e-3);
        Mentions(Assert.Throws<AnalysisException>(() => model.Branches("β", 0.1, 1)).Message, "this model has 400");
    }

    private static double GroupR0 => 0.35 * 0.3 / 0.3001 / 0.2001;

    /// <summary>SEIR with uneven contacts, whose rows each add up to 1.</summary>
    private static Model Groups(int count)
    {
        var random = new Random(1);
        List<string> lines = ["param β = 0.35, σ = 0.3, γ = 0.2, μ = 1e-4"];
        for (var a = 0; a < count; a++)
        {
            var contacts = Enumerable.Range(0, count).Select(_ => 0.1 + random.NextDouble()).ToArray();
            var force = contacts.Select((contact, b) => Invariant($"{contact / contacts.Sum():R}*I{b}/N{b}"));
            lines.Add($"state S{a} = 999.5, E{a} = 0, I{a} = 0.5, R{a} = 0; infected E{a}, I{a}");
            lines.Add($"let N{a} = S{a} + E{a} + I{a} + R{a}; S{a} -> E{a} : β*S{a}*({string.Join(" + ", force)})");
            lines.Add($"E{a} -> I{a} : σ*E{a}; I{a} -> R{a} : γ*I{a}; -> S{a} : μ*1000");
            lines.AddRange("SEIR".Select(state => $"{state}{a} -> : μ*{state}{a}"));
        }
        return M(string.Join(';', lines));
    }
}
