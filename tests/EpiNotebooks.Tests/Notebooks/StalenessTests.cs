using System.Text.Json.Nodes;
using Plotly.NET;

namespace EpiNotebooks.Tests;

public class StalenessTests
{
    private static readonly double[] Days = Grid(300);

    [Theory]
    [InlineData("peak 40378.04", "peak 40378.05", true)]
    [InlineData("peak 40378.04", "peak 40478.04", false)]
    [InlineData("reproduced", "differs", false)]
    [InlineData("", "peak 1", false)]
    [InlineData("peak ", "peak 1", false)]
    public void Text_may_differ_only_in_the_last_digits(string stored, string fresh, bool same) =>
        Assert.Equal(same, Staleness.Difference(stored, fresh) is null);

    [Theory]
    [InlineData(300)]
    [InlineData(301)]
    [InlineData(173)]
    [InlineData(1000)]
    public void A_curve_may_be_drawn_at_other_points_and_with_other_last_digits(int intervals) =>
        Assert.Null(Difference(Line(Days, Wave), Line(Grid(intervals), t => Wave(t) * (1 + 1e-5 * Math.Sin(t)))));

    /// <summary>Each keeps the wave's range and maximum, and its ends.</summary>
    [Theory]
    [InlineData(300)]
    [InlineData(301)]
    public void A_shifted_or_reshaped_curve_is_stale(int intervals)
    {
        Func<double, double>[] changed =
        [
            t => Wave(t - 5),
            t => Wave(t - 0.1),
            t => Wave(100 - t),
            t => Wave(40 + 1.01 * (t - 40)),
            t => Wave(t) + 0.002 * Wave(40 + 5 * (t - 80)),
        ];
        Assert.All(changed, shape =>
            Assert.Equal("the curve 'I' has moved", Difference(Line(Days, Wave), Line(Grid(intervals), shape)))
        );
    }

    [Fact]
    public void A_curve_that_is_cut_short_or_has_a_new_gap_is_stale()
    {
        Assert.NotNull(Difference(Line(Days, Wave), Line(Days[..^1], Wave)));
        Mentions(Difference(Line(Days, Wave), Line(Days, t => t == 90 ? double.NaN : Wave(t))), "now has 2");
    }

    [Fact]
    public void A_tail_counts_where_a_logarithmic_axis_shows_it()
    {
        static double Decay(double t) => Math.Exp(-t / 4);
        static double Lingering(double t) => Decay(t) + 1e-8;

        Assert.Null(Difference(Line(Days, Decay), Line(Days, Lingering)));
        Assert.NotNull(Difference(Line(Days, Decay).LogY(), Line(Days, Lingering).LogY()));
    }

    [Fact]
    public void A_closed_orbit_is_followed_in_its_own_direction()
    {
        static GenericChart Orbit(int intervals, double turn)
        {
            var angles = Grid(intervals).Select(t => turn * Math.Tau * t / 100).ToArray();
            return Notebook.Plot(angles.Select(Math.Cos), angles.Select(Math.Sin));
        }

        Assert.Null(Difference(Orbit(60, turn: 1), Orbit(77, turn: 1)));
        Assert.NotNull(Difference(Orbit(60, turn: 1), Orbit(60, turn: -1)));
    }

    [Fact]
    public void Points_are_compared_one_by_one()
    {
        Assert.NotNull(Difference(Line(Days, Wave).AsPoints(), Line(Days, t => Wave(100 - t)).AsPoints()));
        Assert.NotNull(Difference(Line(Days, Wave).AsPoints(), Line(Grid(301), Wave).AsPoints()));
    }

    private static double Wave(double t) => 1000 * Math.Exp(-Math.Pow((t - 40) / 8, 2));

    private static double[] Grid(int intervals) =>
        [.. Enumerable.Range(0, intervals + 1).Select(step => 100.0 * step / intervals)];

    private static GenericChart Line(double[] times, Func<double, double> shape) =>
        Notebook.Plot(times, ("I", times.Select(shape)));

    private static string Difference(GenericChart stored, GenericChart fresh) =>
        Staleness.Difference(Showing(stored), Showing(fresh));

    private static Cell Showing(GenericChart chart)
    {
        var cell = new Cell(new JsonObject { ["cell_type"] = "code" }, number: 1);
        cell.SetOutputs(1, [Outputs.Display([(ChartOutput.MimeType, ChartOutput.Json(chart))], isResult: true)]);
        return cell;
    }
}
