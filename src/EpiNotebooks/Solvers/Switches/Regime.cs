namespace EpiNotebooks;

/// <summary>A surface that the solution slides along, because both sides push towards it.</summary>
/// <param name="Surface">Its index.</param>
/// <param name="Damping">
/// 0 if the switch acts on the surface's slope. If it acts only on the curvature, the rate at which a stray slope is
/// damped.
/// </param>
internal readonly record struct Slide(int Surface, double Damping);

/// <summary>The side of each switching surface that is in force: −1, 0 or 1. It is never changed once made.</summary>
internal sealed class Regime(double[] signs, Slide[] slides)
{
    public static readonly Regime None = new([], []);

    /// <summary>A surface that is slid along has −1 here.</summary>
    public double[] Signs { get; } = signs;
    public Slide[] Slides { get; } = slides;

    public bool SlidesOn(int surface) => Slides.Any(slide => slide.Surface == surface);

    public Regime With(int surface, double sign)
    {
        double[] changed = [.. Signs];
        changed[surface] = sign;
        return new Regime(changed, [.. Slides.Where(slide => slide.Surface != surface)]);
    }

    public Regime With(Slide slide)
    {
        var below = With(slide.Surface, -1);
        return new Regime(below.Signs, [.. below.Slides, slide]);
    }
}
