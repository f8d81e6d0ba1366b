namespace EpiNotebooks.Tests;

public class DelayStabilityTests
{
    internal const string Wright = "param a = 1; state y = 0.1; y' = -a*y(t - 1)*(1 + y)";

    [Fact]
    public void Song_has_the_reference_hopf_points()
    {
        var points = Papers.Song2018.HopfPoints("τ", 0, 80);
        Close([11.75748697, 43.90119666, 76.04490635], points.Select(point => point.Value), 1e-9);
        Assert.All(points, point => Close(0.1954716916, point.Omega, 1e-9));
        Close([-1.949312, -0.637029, -0.379302], points.Select(point => point.L1), 2e-6);
        Close(10 / 3.0, Papers.Song2018.R0(), 1e-13);
    }

    [Fact]
    public void Crossings_in_both_directions_are_found_even_close_together()
    {
        var model = Papers.Song2018.With(("α", 2.51));
        Close([38.381907, 42.230304, 122.064681], model.HopfPoints("τ", 0, 125).Select(point => point.Value), 2e-8);
        Assert.Equal([true, false, true], model.Vary("τ", 38, 40, 43).Select(m => m.Endemic().IsStable));
    }

    [Fact]
    public void Wright_has_its_known_hopf_points_along_another_parameter()
    {
        var points = M(Wright).HopfPoints("a", 0.1, 9);
        Close([Math.PI / 2, 5 * Math.PI / 2], points.Select(point => point.Value), 1e-10);
        Assert.True(points[0].IsSupercritical);
    }

    [Fact]
    public void Roots_are_the_branches_of_lambert_w()
    {
        var roots = M("state x = 1; x' = -x(t - 1)")
            .Equilibria()
            .Single()
            .CharacteristicRoots(6)
            .Where(root => root.Imaginary > 0)
            .ToArray();
        Close([-0.318131505204764, -2.062277729598284, -2.653191974038697], roots.Select(root => root.Real), 1e-12);
        Close([1.337235701430689, 7.588631178472513, 13.94920833453321], roots.Select(root => root.Imaginary), 1e-12);
    }

    [Fact]
    public void Two_delays_give_the_closed_form() =>
        // x′ = −a(x(t − 1) + x(t − 2)) has roots ±iω where 1.5ω = π/2 and ω = 2a·cos(ω/2).
        Close(
            Math.PI / 3 / Math.Sqrt(3),
            M("param a = 1; state x = 1; x' = -a*(x(t - 1) + x(t - 2)) - x^3").HopfPoints("a", 0.1, 1).Single().Value,
            1e-10
        );

    [Fact]
    public void Each_root_is_one_path_and_crosses_at_its_hopf_point()
    {
        var growing = Papers
            .Song2018.RootPaths("τ", 1, 80)
            .Paths.Where(path => path.Any(point => point.Root.Real > 1e-9))
            .ToArray();
        Close(
            [11.75748697, 43.90119666, 76.04490635],
            growing.Select(path => path.MinBy(point => Math.Abs(point.Root.Real)).Value).Order(),
            1e-9
        );
    }

    [Fact]
    public void Qin_has_the_reference_equilibrium_and_no_hopf_point()
    {
        Close(
            [14965675, 35623330.95, 2721160.18, 7160947.85, 1772511.84, 50126634.9, 21482843.5],
            Papers.Qin2023.Endemic().State.Values,
            3e-9
        );
        Assert.Empty(Papers.Qin2023.HopfPoints("τ", 0, 100));
    }
}
