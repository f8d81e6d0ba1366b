namespace EpiNotebooks.Tests;

public class ProfileTests
{
    // NIST's Statistical Reference Dataset "Thurber" (R. Thurber; public domain): mobility against log density.
    private static readonly double[] Mobility =
    [
        80.574,
        84.248,
        87.264,
        87.195,
        89.076,
        89.608,
        89.868,
        90.101,
        92.405,
        95.854,
        100.696,
        101.06,
        401.672,
        390.724,
        567.534,
        635.316,
        733.054,
        759.087,
        894.206,
        990.785,
        1090.109,
        1080.914,
        1122.643,
        1178.351,
        1260.531,
        1273.514,
        1288.339,
        1327.543,
        1353.863,
        1414.509,
        1425.208,
        1421.384,
        1442.962,
        1464.35,
        1468.705,
        1447.894,
        1457.628,
    ];

    private static readonly double[] LogDensity =
    [
        -3.067,
        -2.981,
        -2.921,
        -2.912,
        -2.84,
        -2.797,
        -2.702,
        -2.699,
        -2.633,
        -2.481,
        -2.363,
        -2.322,
        -1.501,
        -1.46,
        -1.274,
        -1.212,
        -1.1,
        -1.046,
        -0.915,
        -0.714,
        -0.566,
        -0.545,
        -0.4,
        -0.309,
        -0.109,
        -0.103,
        0.01,
        0.119,
        0.377,
        0.79,
        0.963,
        1.006,
        1.115,
        1.572,
        1.841,
        2.047,
        2.2,
    ];

    // Its slope through the origin is 4.01, give or take 0.09.
    private static readonly Observation Line = Observation.Level("x", [1, 2, 3, 4], [4.1, 7.9, 12.2, 15.95]);

    [Theory]
    [InlineData(1)]
    [InlineData(24)]
    public void A_ratio_of_cubics_has_the_intervals_found_by_brute_force(int starts)
    {
        // NumPy, at 468,000 denominators. For each the numerator is linear, so its extremes have a closed form.
        double[] lows = [1278.587, 1381.503, 502.356, 59.5845, 0.879716, 0.356105, 0.0335273];
        double[] highs = [1297.714, 1548.275, 625.867, 83.5738, 1.017689, 0.422543, 0.0574053];
        var model = M(
            """
            param b1 = 1300, b2 = 1500, b3 = 500, b4 = 75, b5 = 1, b6 = 0.4, b7 = 0.05
            state x = -4
            x' = 1
            let y = (b1 + b2*x + b3*x^2 + b4*x^3)/(1 + b5*x + b6*x^2 + b7*x^3)
            """
        );
        var fit = model.Fit(
            [Observation.Level("y", LogDensity.Select(x => x + 4), Mobility)],
            [
                ("b1", 500, 2000),
                ("b2", 500, 3000),
                ("b3", 0, 1500),
                ("b4", -100, 300),
                ("b5", 0.3, 1.5),
                ("b6", 0.1, 0.7),
                ("b7", -0.05, 0.15),
            ],
            new() { Starts = starts }
        );
        foreach (var (estimate, low, high) in fit.Estimates.Zip(lows, highs))
        {
            Assert.Equal(low, estimate.Low, 0.005 * (high - low));
            Assert.Equal(high, estimate.High, 0.005 * (high - low));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(24)]
    public void Both_roots_of_a_square_are_in_its_interval_and_the_gap_is_reported(int starts)
    {
        var fit = M("param a = 1; state x = 0; x' = a^2").Fit([Line], [("a", -5, 5)], new() { Starts = starts });
        var (low, high) = SlopeInterval();
        Close([-Math.Sqrt(high), Math.Sqrt(high)], [fit.Estimates["a"].Low, fit.Estimates["a"].High], 1e-4);
        Mentions(Assert.Single(fit.Warnings), "values of a that the data allow form separate parts");

        var cube = fit.Profile("cube", m => m["a^3"]);
        Close([-Math.Pow(high, 1.5), Math.Pow(high, 1.5)], [cube.Low, cube.High], 3e-4);
        Mentions(cube.Note!, "separate parts");

        var square = fit.Profile("square", m => m["a^2"]);
        Close([low, high], [square.Low, square.High], 2e-4);
        Assert.Null(square.Note);
    }

    [Theory]
    [InlineData(0.05, true)]
    [InlineData(0.2, false)]
    public void A_worse_optimum_counts_only_if_it_is_within_the_threshold(double shortfall, bool counts)
    {
        // The slope is a for positive a. For negative a it peaks at a = -2, a little below the best slope.
        var (low, high) = SlopeInterval();
        var peak = (low + high) / 2 - shortfall;
        var model = M("param a = 1, peak = 0; state x = 0; x' = if(a > 0, a, peak - (a + 2)^2)").With(("peak", peak));
        var estimate = model.Fit(Line, ("a", -5, 5)).Estimates["a"];
        Close([counts ? -2 - Math.Sqrt(peak - low) : low, high], [estimate.Low, estimate.High], 1e-3);
        Assert.Equal(counts, estimate.Note is not null);
    }

    [Fact]
    public void A_better_optimum_that_profiling_meets_is_reported()
    {
        // From a = -2 a descent stops at the bound, with a slope of 3. The data's slope is at a = 4.
        var model = M("param a = -2; state x = 0; x' = abs(a)");
        var fit = model.Fit([Line], [("a", -3, 5)], new() { Starts = 1 });
        Close(-3, fit["a"], 1e-9);
        Assert.Contains(fit.Warnings, warning => warning.Contains("a better fit") && warning.Contains("a = 4.01"));
        Assert.True(fit.Estimates["a"].Covers(4.01));
        Mentions(fit.Profile("twice", m => m["2*a"]).Note!, "found a better fit");
    }

    /// <summary>The textbook interval of the slope of a line through the origin.</summary>
    private static (double Low, double High) SlopeInterval()
    {
        const double Student = 3.182446;
        var points = Line.Times.Zip(Line.Values, (t, y) => (T: t, Y: y)).ToArray();
        var spread = points.Sum(point => point.T * point.T);
        var slope = points.Sum(point => point.T * point.Y) / spread;
        var squares = points.Sum(point => Math.Pow(point.Y - slope * point.T, 2));
        var reach = Student * Math.Sqrt(squares / (points.Length - 1) / spread);
        return (slope - reach, slope + reach);
    }
}
