using System.Globalization;

namespace EpiNotebooks.Tests;

/// <summary>The quick ways to take a step change no bit, so a result never depends on what ran before it.</summary>
public class ShortcutTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 61).Select(day => day * 0.99)];

    [Theory]
    [InlineData("state S = 0.99, I = 0.01, T = 0; S -> I : S*I*exp(-9*T); I -> S : I/5; T' = I - T")]
    [InlineData(
        "param b = 1; state S = 3, I = 1; S -> I : b*(1 + sin(t))*S; I -> S : if(t > 9, 2, 1)*I; at 20 : b = 3"
    )]
    [InlineData("state I = 1, y = 0, z = 2; I' = y; y' = -I - y/20")]
    [InlineData("state I = 1; I -> : I^2/9")]
    [InlineData("state S = 0.99, I = 0.01, R = 0, D = 0, C = 0; S -> I : S*I; I -> R : I/5; I -> D : I/50; C' = S*I")]
    // Long enough to be compiled in several pieces.
    [InlineData("index g = 1..14; state J[g] = g, I = 1; J[g] -> : I*J[g]^2/g/70; I' = 0.1*(J[1]*J[14] - I)")]
    [InlineData("index g = 1..40; state I[g] = 1; I[g] -> : I[g]*sum(b in g, I[b])/90")]
    public void Fused_stages_and_deferred_output_give_the_same_bits(string text)
    {
        var model = M(text);
        var rates = SwitchedRates.Of(model.Solving);
        Assert.Equal(model.States.Count <= FusedStages.MostStates, rates.Fused is not null);
        rates.IsReadInside = true;
        var plain = model.Simulate(60);
        Assert.DoesNotContain(plain.Steps, step => step.StaysAboveZero);
        var expected = plain.Values("I", Times);

        RequireSame(isDeferred: true);
        rates.Fused?.Compile();
        rates.FusedToTheEnd?.Compile();
        RequireSame(isDeferred: true);
        RequireSame(isDeferred: false);

        void RequireSame(bool isDeferred)
        {
            rates.IsReadInside = !isDeferred;
            var run = model.Simulate(60);
            Assert.Equal(isDeferred, run.Steps.Exists(step => step.StaysAboveZero));
            Assert.Equal(plain.Final.Values, run.Final.Values);
            Assert.Equal(expected, run.Values("I", Times));
        }
    }

    [Fact]
    public void A_dip_below_zero_inside_one_step_is_still_seen()
    {
        // x = (t − c)² − 0.0001, which the method follows exactly in long steps. The dip falls anywhere in one.
        var model = M("param c = 5; state x = c^2 - 0.0001, y = 0; y' = 1; x -> : 2*(c - y)");
        for (var tenths = 1; tenths < 100; tenths++)
        {
            var warning = Assert.Single(model.With(("c", tenths / 10.0)).Simulate(10).Warnings);
            var time = double.Parse(
                warning.Split("x goes negative at t = ")[1].Split(':')[0],
                CultureInfo.InvariantCulture
            );
            Assert.Equal(tenths / 10.0 - 0.01, time, 1e-6);
        }
    }
}
